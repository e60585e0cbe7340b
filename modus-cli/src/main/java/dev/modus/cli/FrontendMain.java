package dev.modus.cli;

import dev.modus.Program;
import dev.modus.ProgramLoader;
import dev.modus.Query;
import dev.modus.internal.backend.buildkit.frontend.Frontend;
import dev.modus.internal.backend.buildkit.frontend.FrontendOptions;
import dev.modus.plan.Plan;
import dev.modus.plan.Platform;
import dev.modus.source.Diagnostic;
import dev.modus.source.Limits;
import dev.modus.source.ModusException;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Runs Modus as a BuildKit frontend, which BuildKit starts for a file with a {@code # syntax=} line. */
final class FrontendMain {
    private FrontendMain() {}

    /** Whether BuildKit started this process. It passes no arguments, and sets an environment variable of its own. */
    static boolean isCalled(String[] args, Map<String, String> environment) {
        return args.length == 0 && environment.containsKey(Frontend.SESSION_VARIABLE);
    }

    static void run(Map<String, String> environment) throws IOException {
        Frontend.serve(
                environment,
                System.in,
                new FileOutputStream(FileDescriptor.out),
                (modusfile, files, context, target, platforms) -> {
                    Program program = new ProgramLoader(Limits.DEFAULT)
                            .withContext(context)
                            .load(modusfile, files);
                    return plans(
                            program.withParameters(new FrontendOptions(environment).parameters(program.parameters())),
                            target,
                            platforms);
                });
    }

    private static List<Plan> plans(Program program, String target, List<Platform> platforms) {
        Query query = !target.isEmpty()
                ? program.query(target)
                : program.defaultQuery()
                        .orElseThrow(
                                () -> new ModusException(
                                        Diagnostic.error(null, "a Modusfile needs a query")
                                                .withHelp(
                                                        "give one as the target: --target 'app(\"debug\")', or write :- default(query). in the file")));
        List<Plan> plans = new ArrayList<>();
        for (Platform platform : platforms) {
            plans.add(query.platform(platform).plan());
        }
        return plans;
    }
}
