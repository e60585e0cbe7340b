package dev.modus.cli;

import dev.modus.build.ContextSource;
import dev.modus.cli.flags.BakeContextOption;
import dev.modus.internal.util.Text;
import dev.modus.plan.NamedContext;
import dev.modus.plan.Plan;
import dev.modus.plan.Platform;
import dev.modus.source.Diagnostic;
import dev.modus.transpile.BakeFile;
import dev.modus.transpile.Dockerfile;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "transpile",
        description = "Print a Dockerfile with a target for each answer.",
        footer = {
            "  modus transpile Modusfile 'app(\"release\")' > Dockerfile",
            "  modus transpile . 'app(X)' -o Dockerfile --bake docker-bake.json"
        })
final class TranspileCommand extends Subcommand {
    @Mixin
    private ProgramOptions source;

    @Mixin
    private final QueryArgument query = QueryArgument.forImages();

    @Option(
            names = {"-o", "--output"},
            paramLabel = "FILE",
            order = 1,
            description = "Write the Dockerfile here.")
    private @Nullable Path output;

    @Option(
            names = "--bake",
            paramLabel = "FILE",
            order = 2,
            description =
                    "Also write a bake file with the targets and their tags: HCL if the name ends in .hcl, else JSON.")
    private @Nullable Path bake;

    @Mixin
    private final TagOption tags = new TagOption("Name the images in the bake file; $${X} is a variable of the query.");

    @Mixin
    private BakeContextOption contexts;

    @Mixin
    private QueryOptions solving;

    @Mixin
    private LockOption lock;

    @Override
    int run(Console console) throws IOException {
        Path file = output == null || ProgramOptions.isStdin(output) ? null : output;
        if (!tags.templates().isEmpty() && bake == null) {
            throw wrongCall("a Dockerfile holds no tags, so --tag needs --bake");
        }
        Map<String, ContextSource> given = contexts.sources();
        if (!given.isEmpty() && bake == null) {
            throw wrongCall("a Dockerfile holds no contexts, so --build-context needs --bake");
        }
        refuseOverwriting(file, source.modusfile(), "the Modusfile");
        refuseOverwriting(bake, source.modusfile(), "the Modusfile");
        refuseOverwriting(bake, file, "the Dockerfile");
        refuseOverwriting(file, source.lockfile(), "the lock file");
        refuseOverwriting(bake, source.lockfile(), "the lock file");
        Plan written = solving.configure(query.of(source.load(console)), console)
                .tags(tags.templates())
                .plan();
        Pinning pinning = lock.open(source.lockfile(), console::report);
        Plan plan = pinning.plans(List.of(written), given).get(0);
        Map<String, String> named = BakeContextOption.texts(pinning.contexts(given));
        for (String name : List.copyOf(named.keySet())) {
            // Docker would put such a context in the place of an image or a stage of that name, so it is left out.
            if (plan.steps().stream().noneMatch(step -> step.action().equals(new NamedContext(name)))) {
                console.report(Diagnostic.warning(null, "no step uses the context " + Text.quote(name)));
                named.remove(name);
            }
        }
        Dockerfile dockerfile = Dockerfile.of(plan, source.context());
        dockerfile.warnings().forEach(console::report);
        if (file == null) {
            console.out().write(dockerfile.text());
        } else {
            ResultFile.write(file, dockerfile.text());
        }
        if (bake != null) {
            Path context = source.context();
            BakeFile targets = new BakeFile(
                    dockerfile,
                    context.toString(),
                    file == null
                            ? null
                            : absolute(context).relativize(absolute(file)).toString(),
                    plan.platform().equals(Platform.host()) ? null : plan.platform(),
                    named);
            ResultFile.write(bake, bake.toString().endsWith(".hcl") ? targets.hcl() : targets.json());
        }
        return 0;
    }

    private void refuseOverwriting(@Nullable Path written, @Nullable Path other, String what) {
        if (written != null && other != null && absolute(written).equals(absolute(other))) {
            throw wrongCall("writing " + written + " would overwrite " + what);
        }
    }

    private static Path absolute(Path path) {
        return path.toAbsolutePath().normalize();
    }
}
