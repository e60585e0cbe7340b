package dev.modus.cli;

import dev.modus.Program;
import dev.modus.Query;
import dev.modus.build.BuildResult;
import dev.modus.build.Store;
import dev.modus.plan.Image;
import dev.modus.source.Diagnostic;
import dev.modus.source.ModusException;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
        name = "run",
        description = {
            "Build the one answer to a query, and run it.",
            "The container gets this command's streams, gives it its exit code, and is removed at the end. It has no"
                    + " terminal, ports or volumes: for those, use `docker run`."
        },
        footer = {"  modus run . 'app(\"debug\")'", "  modus run -q . 'tool(\"1.2\")' -- --help"})
final class RunCommand extends BuildingCommand {
    @Mixin
    private final QueryArgument query = QueryArgument.one("QUERY", "One image literal, plus any logic.");

    @Parameters(index = "2..*", paramLabel = "ARGS", description = "After --: what replaces the image's command.")
    private List<String> args = new ArrayList<>();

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
            // The raw streams are used, because a charset would corrupt binary output.
            return builder.run(
                    result.images().get(0),
                    args,
                    ProgramOptions.isStdin(source.modusfile()) ? null : console.in(),
                    new FileOutputStream(FileDescriptor.out),
                    new FileOutputStream(FileDescriptor.err));
        });
    }
}
