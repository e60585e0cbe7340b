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
import dev.modus.internal.util.Text;
import dev.modus.plan.Image;
import dev.modus.plan.Plan;
import dev.modus.plan.Platform;
import java.io.IOException;
import java.util.List;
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
        try (PendingBuilder connection = new PendingBuilder(builders.opener(console.environment()))) {
            Program program = timings.time("load", () -> source.load(console));
            pinning = lock.open(source.lockfile(), console::report);
            PlatformPlans solver = new PlatformPlans(program, query(program).tags(tags), console::report, timings);
            List<Plan> plans = platforms.isEmpty() ? solver.forBuilder(connection) : solver.each(platforms, connection);
            BuildRequest pinned = pinning.request(request.withPlans(plans).withProgramFiles(program.files()));
            Builder builder = connection.builder();
            return Interruption.guard(console, () -> work.with(builder, pinned));
        }
    }

    /** Builds with progress, and reports the steps that failed. */
    BuildResult build(Console console, Builder builder, BuildRequest request) throws InterruptedException {
        List<String> answers = request.plans().stream()
                .flatMap(plan -> plan.images().stream())
                .map(Image::literal)
                .distinct()
                .toList();
        if (!progress.quiet()) {
            console.inform("Building " + Text.count(answers.size(), "image") + " with "
                    + Text.printable(builder.description()) + "\n");
        }
        try (BuildProgress view = BuildProgress.open(console, progress, request)) {
            return view.report(builder.build(request, timings.around(view)), pinning);
        }
    }
}
