package dev.modus.cli;

import dev.modus.Program;
import dev.modus.Query;
import dev.modus.build.BuildRequest;
import dev.modus.build.BuildResult;
import dev.modus.build.Builder;
import dev.modus.cli.flags.OptionalValue;
import dev.modus.cli.flags.PublishFlags;
import dev.modus.source.Diagnostic;
import java.io.IOException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "build",
        description = "Build and tag an image for each answer to a query.",
        footer = {
            "  modus build . 'app(X)'",
            "  modus build . 'app(\"debug\")' --json",
            "  modus build . 'app(X)' -t 'registry.example.com/app:$${X}' --push",
            "  modus build . 'app(X)' -t 'registry.example.com/app:$${X}' --push --changed",
            "  modus build . 'app(X)' --platform linux/amd64,linux/arm64 -o oci:out",
            "  modus build . 'semver_geq(V, \"3.15\"), app(V)' --secret id=token,env=TOKEN"
        })
final class BuildCommand extends BuildingCommand {
    @Mixin
    private final QueryArgument queries = QueryArgument.forImages();

    @Mixin
    private final TagOption tags =
            new TagOption("Name the images; $${X} is a variable of the query. Default: localhost/PREDICATE:ARGS.");

    @Option(
            names = "--json",
            arity = "0..1",
            paramLabel = "FILE",
            order = 4,
            preprocessor = OptionalValue.Stdout.class,
            description = "Write the answers with their digests and tags as JSON, to stdout or to FILE.")
    private @Nullable Path json;

    @Option(
            names = "--changed",
            order = 5,
            description =
                    "Skip each answer that is already up to date in the registry (with --push) or in the builder's store.")
    private boolean changed;

    @Mixin
    private PublishFlags publishing;

    @Mixin
    private final FailureShell shell = new FailureShell();

    @Option(
            names = "--output-profiling",
            paramLabel = "FILE",
            order = 850,
            description = "Write the seconds that each phase took, as JSON.")
    private @Nullable Path profile;

    @Option(
            names = "--custom-buildkit-frontend",
            paramLabel = "IMAGE",
            order = 852,
            description = "Ignored: Modus needs no frontend image.")
    private @Nullable String frontend;

    @Override
    Query query(Program program) {
        return queries.of(program);
    }

    @Override
    int run(Console console) throws IOException {
        queries.refuseStrayWords();
        requireWritable("--json", json);
        requireWritable("--output-profiling", profile);
        BuildRequest request = shell.applyTo(publishing.applyTo(options(console)))
                .changed(changed)
                .request();
        if (frontend != null) {
            console.report(Diagnostic.notice(
                    null, "--custom-buildkit-frontend is ignored: Modus compiles for BuildKit by itself"));
        }
        return withPlans(
                console, request, publishing.platforms(), tags.templates(), shell.after(console, (builder, planned) -> {
                    BuildResult result = build(console, builder, planned);
                    if (result.succeeded() || planned.keepGoing()) {
                        report(console, builder, planned, result);
                    }
                    if (profile != null) {
                        write(console, profile, timings.json());
                    }
                    return result.succeeded() ? 0 : Main.FAULT;
                }));
    }

    /** Reports the images. The JSON is written first, so that a script gets it even if printing the table fails. */
    private void report(Console console, Builder builder, BuildRequest request, BuildResult result) throws IOException {
        if (json != null) {
            write(console, json, ImageJson.built(result.images()));
        }
        if (result.images().isEmpty()) {
            return;
        }
        String table = ImageTable.built(result.images(), request.plans().size() > 1, request.changed());
        if (!ResultFile.isStdout(json) && !ResultFile.isStdout(profile)) {
            console.print(table);
        } else if (!progress.quiet()) {
            console.inform(table);
        }
        if (result.succeeded() && !progress.quiet()) {
            console.inform(new ClosingNote(request, result.images(), arguments()).text(builder.store()));
        }
    }

    private static void write(Console console, Path file, String text) throws IOException {
        if (ResultFile.isStdout(file)) {
            console.print(text);
        } else {
            ResultFile.write(file, text);
        }
    }
}
