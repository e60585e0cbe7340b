package dev.modus.cli;

import dev.modus.Program;
import dev.modus.Query;
import dev.modus.build.BuildResult;
import dev.modus.build.Builder;
import dev.modus.build.BuiltImage;
import dev.modus.build.ContainerOptions;
import dev.modus.build.Store;
import dev.modus.cli.flags.ContainerFlags;
import dev.modus.cli.terminal.RawTerminal;
import dev.modus.internal.util.Text;
import dev.modus.plan.Image;
import dev.modus.source.Diagnostic;
import dev.modus.source.ModusException;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
        name = "run",
        description = {
            "Build the one answer to a query, and run it.",
            "The container gets this command's streams, gives it its exit code, and is removed at the end. It gets a"
                    + " terminal if stdin, stdout and stderr are all one."
        },
        footer = {
            "  modus run . 'app(\"debug\")'",
            "  modus run . server -p 8080:80 -e MODE=dev --volume ./site:/srv:ro",
            "  modus run -q . 'tool(\"1.2\")' -- --help"
        })
final class RunCommand extends BuildingCommand {
    @Mixin
    private final QueryArgument query = QueryArgument.one("QUERY", "One image literal, plus any logic.");

    @Parameters(index = "2..*", paramLabel = "ARGS", description = "After --: what replaces the image's command.")
    private List<String> args = new ArrayList<>();

    @Mixin
    private ContainerFlags container;

    /** In {@code modus run . -- --help}, the parser takes the first word after {@code --} for the query. */
    @Override
    Query query(Program program) {
        int dashes = arguments().indexOf("--");
        boolean queryFollowsDashes = dashes >= 0 && arguments().size() - dashes - 1 == args.size() + 1;
        Optional<Query> fallback = program.defaultQuery();
        if (queryFollowsDashes && fallback.isPresent()) {
            args.addAll(0, query.texts());
            return fallback.get();
        }
        return query.of(program);
    }

    @Override
    int run(Console console) throws IOException {
        ContainerOptions flags = container.options(console.environment());
        warnOfMountAfterVerbose(console);
        return withPlans(console, options(console).request(), List.of(), List.of(), (builder, request) -> {
            List<Image> answers = request.plans().get(0).images();
            if (answers.size() > 1) {
                throw new ModusException(
                        Diagnostic.error(null, "`run` needs one answer, and the query has " + answers.size())
                                .withNote(BuildFailures.literals(answers))
                                .withHelp("give the query's variables their values"));
            } else if (!(builder.store() instanceof Store.Engine)) {
                throw new ModusException(Diagnostic.error(null, "`run` needs a Docker engine")
                        .withNote("the builder is " + builder.description())
                        .withHelp("start Docker or name an engine in DOCKER_HOST; `modus build` works without one"));
            }
            BuildResult result = build(console, builder, request);
            if (!result.succeeded()) {
                return Main.FAULT;
            }
            ContainerOptions options = new ContainerOptions(args, flags.environment(), flags.ports(), flags.volumes());
            return start(console, builder, result.images().get(0), options);
        });
    }

    /** To Docker, {@code -v} is a volume. Here the mount after it would pass for one of the container's arguments. */
    private void warnOfMountAfterVerbose(Console console) {
        List<String> words = arguments();
        for (int i = 1; i < words.size() && !words.get(i).equals("--"); i++) {
            if (words.get(i - 1).equals("-v") && words.get(i).matches("[^-:\"][^:\"]*:/(?!/).*")) {
                console.report(Diagnostic.warning(
                                null, "-v means --verbose, so " + Text.quote(words.get(i)) + " is not mounted")
                        .withHelp("write --volume in place of -v"));
            }
        }
    }

    private int start(Console console, Builder builder, BuiltImage image, ContainerOptions options)
            throws InterruptedException {
        boolean hasInput = !ProgramOptions.isStdin(source.modusfile());
        // A terminal mixes stderr into stdout and changes line ends, so one redirected stream rules it out.
        if (hasInput && container.allowsTerminal() && IntStream.of(0, 1, 2).allMatch(Console::isTerminal)) {
            return builder.run(image, options, new RawTerminal());
        }
        // The raw streams are used, because a charset would corrupt binary output.
        return builder.run(
                image,
                options,
                hasInput ? console.in() : null,
                new FileOutputStream(FileDescriptor.out),
                new FileOutputStream(FileDescriptor.err));
    }
}
