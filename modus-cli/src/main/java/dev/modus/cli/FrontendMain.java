package dev.modus.cli;

import dev.modus.Lockfile;
import dev.modus.Program;
import dev.modus.ProgramLoader;
import dev.modus.Query;
import dev.modus.internal.backend.buildkit.frontend.Frontend;
import dev.modus.internal.backend.buildkit.frontend.FrontendOptions;
import dev.modus.internal.util.Text;
import dev.modus.plan.Plan;
import dev.modus.plan.Platform;
import dev.modus.source.Diagnostic;
import dev.modus.source.FileOpener;
import dev.modus.source.Limits;
import dev.modus.source.ModusException;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.NoSuchFileException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;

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
                    List<Plan> plans = plans(
                            program.withParameters(new FrontendOptions(environment).parameters(program.parameters())),
                            target,
                            platforms);
                    return pinned(plans, modusfile + ".lock", files);
                });
    }

    private static Frontend.Planned pinned(List<Plan> plans, String name, FileOpener files) {
        try (InputStream content = files.open(name)) {
            Lockfile lock = Lockfile.read(name, content);
            List<Diagnostic> warnings = new ArrayList<>();
            return new Frontend.Planned(
                    new Pinning(lock, false, warnings::add).plans(plans, Map.of()), lock::apply, warnings);
        } catch (NoSuchFileException noLock) {
            return new Frontend.Planned(plans, UnaryOperator.identity(), List.of());
        } catch (IOException e) {
            throw new ModusException(Diagnostic.error(null, "cannot read " + name + ": " + Text.reason(e)), e);
        }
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
