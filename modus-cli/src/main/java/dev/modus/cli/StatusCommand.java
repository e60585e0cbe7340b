package dev.modus.cli;

import dev.modus.Program;
import dev.modus.Query;
import dev.modus.build.BuildRequest;
import dev.modus.build.Builder;
import dev.modus.build.StatusReport;
import dev.modus.build.StepFailure;
import dev.modus.builders.BackendChoice;
import dev.modus.builders.Builders;
import dev.modus.cli.flags.BuilderFlags;
import dev.modus.cli.flags.OptionalValue;
import dev.modus.cli.flags.PublishFlags;
import dev.modus.cli.flags.StepFlags;
import dev.modus.internal.backend.Answers;
import dev.modus.plan.Image;
import dev.modus.plan.Plan;
import dev.modus.plan.Platform;
import dev.modus.source.Diagnostic;
import dev.modus.source.ModusException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
        name = "status",
        description = {
            "Say which answers `build --changed` would build, and why.",
            "It builds nothing. Give it the options of your build, such as --platform and --label, because they"
                    + " decide what counts as changed."
        },
        footer = {
            "  modus status . 'app(X)'",
            "  modus status . 'app(X)' -t 'registry.example.com/app:$${X}' --registry",
            "  modus status . 'app(X)' --since origin/main --json"
        })
final class StatusCommand extends Subcommand {
    /** The options of a build's steps and images that bear on what it skips. The others are left out of this command. */
    private static final Set<String> COUNTED = Set.of(
            "--platform",
            "--pull",
            "--no-cache",
            "--network",
            "--add-host",
            "--build-context",
            "--label",
            "--annotation",
            "--provenance",
            "--sbom");

    @Mixin
    private ProgramOptions source;

    @Mixin
    private final QueryArgument queries = QueryArgument.forImages();

    @Option(
            names = "--registry",
            order = 1,
            description = "Compare with the registry, as --push does, and not with the builder's store.")
    private boolean registry;

    @Option(
            names = "--since",
            paramLabel = "GIT_REF",
            order = 2,
            description = "Compare with the files of that commit. It needs no engine and no registry.")
    private @Nullable String since;

    @Mixin
    private final TagOption tags = new TagOption("The images' names, as for build.");

    @Option(
            names = "--json",
            arity = "0..1",
            paramLabel = "FILE",
            order = 4,
            preprocessor = OptionalValue.Stdout.class,
            description = "Write a list for a CI job matrix, to stdout or to FILE.")
    private @Nullable Path json;

    @Mixin
    private LockOption lock;

    @Mixin
    private PublishFlags publishing;

    @Mixin
    private StepFlags steps;

    @Mixin
    private BuilderFlags builders;

    @Spec
    private CommandSpec command;

    /** Picocli calls this once the mixins are in place. Sharing them with {@code build} keeps the two in agreement. */
    @Spec
    void dropOtherOptions(CommandSpec spec) {
        for (String mixin : List.of("publishing", "steps")) {
            for (OptionSpec option : optionsOf(mixin)) {
                if (!COUNTED.contains(option.longestName())) {
                    spec.remove(option);
                }
            }
        }
    }

    private List<OptionSpec> optionsOf(String mixin) {
        return Objects.requireNonNull(command.mixins().get(mixin)).options();
    }

    @Override
    int run(Console console) throws IOException {
        checkCall();
        BuildRequest options = publishing
                .applyTo(steps.applyTo(BuildRequest.of(source.context(), List.of()), console.environment()))
                .push(registry)
                .request();
        // With --since, a builder only tells the platform, and the embedded one has this machine's.
        Supplier<Builder> opener = since == null
                ? builders.opener(console.environment(), true)
                : () -> Builders.open(BackendChoice.EMBEDDED, List.of(), console.environment());
        try (PendingBuilder connection = new PendingBuilder(opener)) {
            Program program = source.load(console);
            Pinning pinning = lock.open(source.lockfile(), console::report);
            PlatformPlans solver = new PlatformPlans(program, query(program), console::report, new Timings());
            List<Platform> platforms = publishing.platforms();
            List<Plan> plans = platforms.isEmpty() ? solver.forBuilder(connection) : solver.each(platforms, connection);
            BuildRequest request = pinning.request(options.withPlans(plans));
            requireTags(plans);
            return Interruption.guard(console, () -> {
                StatusReport report = since == null
                        ? connection.builder().status(request)
                        : new SinceCommit(source, this::query, options).compare(since, request, console);
                print(report, program, console);
                for (StepFailure failure : report.failures()) {
                    console.report(
                            pinning.explain(BuildFailures.describe(failure), failure.step(), request.contexts()));
                }
                return report.failures().isEmpty() ? 0 : Main.FAULT;
            });
        }
    }

    private Query query(Program program) {
        return queries.of(program).tags(tags.templates());
    }

    private void checkCall() {
        queries.refuseStrayWords();
        requireWritable("--json", json);
        if (since == null) {
            return;
        }
        for (OptionSpec given : command.commandLine().getParseResult().matchedOptions()) {
            if (optionsOf("builders").contains(given)
                    || List.of("--registry", "--pull").contains(given.longestName())) {
                throw wrongCall(
                        "--since asks no builder and no registry, so it does not go with " + given.longestName());
            }
        }
        if (ProgramOptions.isStdin(source.modusfile())
                || (Files.exists(source.modusfile()) && !Files.isRegularFile(source.modusfile()))) {
            throw wrongCall("--since needs a Modusfile that is a file of the repository");
        }
    }

    private void requireTags(List<Plan> plans) {
        for (Image image : registry ? Answers.of(plans) : List.<Image>of()) {
            if (image.defaultTag()) {
                throw new ModusException(Diagnostic.error(
                                null, "--registry needs explicit tags, and there is none for " + image.literal())
                        .withHelp("name the images as for `build --push`, with -t or ::tag"));
            }
        }
    }

    private void print(StatusReport report, Program program, Console console) throws IOException {
        if (json != null) {
            String text =
                    StatusOutput.json(report.answers(), new AnswerQueries(program, query(program), tags.templates()));
            if (ResultFile.isStdout(json)) {
                console.print(text);
                return;
            }
            ResultFile.write(json, text);
        }
        console.print(StatusOutput.table(report.answers()));
    }
}
