package dev.modus.cli;

import dev.modus.Program;
import dev.modus.Query;
import dev.modus.build.BuildOptions;
import dev.modus.build.BuildRequest;
import dev.modus.build.BuildResult;
import dev.modus.build.Builder;
import dev.modus.cli.flags.BuilderFlags;
import dev.modus.cli.flags.DockerFlags;
import dev.modus.cli.flags.ProgressFlags;
import dev.modus.cli.flags.StepFlags;
import dev.modus.internal.backend.Answers;
import dev.modus.internal.util.Text;
import dev.modus.plan.Platform;
import dev.modus.source.ModusException;
import java.io.IOException;
import java.util.List;
import java.util.function.Supplier;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The base class of {@code build} and {@code run}, which both solve a query and build its images. */
abstract class BuildingCommand extends Subcommand {
    final Timings timings = new Timings();

    @Mixin
    ProgramOptions source;

    @Mixin
    private LockOption lock;

    private Pinning pinning = new Pinning(null, false, message -> {});

    @Mixin
    private StepFlags steps;

    @Mixin
    ProgressFlags progress;

    @Mixin
    private BuilderFlags builders;

    // This field stays empty, because DockerFlags replaces the option with Modus's own options during parsing.
    @Option(
            names = "--docker-flags",
            paramLabel = "FLAGS",
            order = 851,
            parameterConsumer = DockerFlags.class,
            description = "Flags of `docker build` that have an equivalent above; any other is refused.")
    String[] dockerFlags = {};

    /** What a command does once it has a builder and plans. It gives the exit code. */
    interface Work {
        int with(Builder builder, BuildRequest request) throws IOException, InterruptedException;
    }

    /** What the command line asks of the program. */
    abstract Query query(Program program);

    /** Starts a request from the command's options. The plans are added later. */
    BuildOptions options(Console console) {
        progress.check();
        return steps.applyTo(BuildRequest.of(source.context(), List.of()), console.environment());
    }

    /**
     * Solves the query while the builder is being reached. A fault in the file is reported without waiting for it.
     *
     * @param platforms the platforms to build for, or an empty list for the builder's own
     */
    int withPlans(Console console, BuildRequest request, List<Platform> platforms, List<String> tags, Work work)
            throws IOException {
        try (PendingBuilder connection =
                new PendingBuilder(builders.opener(console.environment(), request.changed()))) {
            Program program = timings.time("load", () -> source.load(console));
            pinning = lock.open(source.lockfile(), console::report);
            PlatformPlans solver = new PlatformPlans(program, query(program).tags(tags), console::report, timings);
            BuildRequest unplanned = request.withProgramFiles(program.files());
            Supplier<BuildRequest> planner = () -> pinning.request(unplanned.withPlans(
                    platforms.isEmpty() ? solver.forBuilder(connection) : solver.each(platforms, connection)));
            BuildRequest planned = planner.get();
            Builder builder = connection.builder();
            return Interruption.guard(console, () -> {
                Platform assumed = builder.platform();
                try {
                    return work.with(builder, planned);
                } catch (ModusException e) {
                    if (builder.platform().equals(assumed)) {
                        throw e;
                    }
                    // A builder that connects late may turn out to run another platform, and has then built nothing.
                    return work.with(builder, planner.get());
                }
            });
        }
    }

    /** Builds with progress, and reports the steps that failed. */
    BuildResult build(Console console, Builder builder, BuildRequest request) throws InterruptedException {
        // With --changed, the builder is not reached until it is known that there is something to build.
        if (!progress.quiet() && !request.changed()) {
            console.inform("Building " + Text.count(Answers.of(request.plans()).size(), "image") + " with "
                    + Text.printable(builder.description()) + "\n");
        }
        try (BuildProgress view = BuildProgress.open(console, progress, request)) {
            return view.report(builder.build(request, timings.around(view)), pinning);
        }
    }
}
