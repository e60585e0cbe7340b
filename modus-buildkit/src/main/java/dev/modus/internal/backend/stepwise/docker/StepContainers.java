package dev.modus.internal.backend.stepwise.docker;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.modus.build.BuildRequest;
import dev.modus.build.ProgressListener;
import dev.modus.internal.backend.stepwise.StepReport;
import dev.modus.plan.Step;
import java.io.IOException;
import java.util.Map;

/** Gives the work of each step a container with the step's mounts, and removes both afterwards. */
final class StepContainers {
    /** What is done in the container. It may be started a second time, in a new container. */
    interface Work<T> {
        T in(StepContainer container) throws IOException, InterruptedException;
    }

    /**
     * What the container of a step is made from.
     *
     * @param labels those of the container, which a commit keeps
     */
    record Setup(Step step, SnapshotImage parent, StepSources sources, Map<String, String> labels) {}

    private final EngineClient docker;
    private final BuildRequest request;
    private final ProgressListener progress;

    StepContainers(EngineClient docker, BuildRequest request, ProgressListener progress) {
        this.docker = docker;
        this.request = request;
        this.progress = progress;
    }

    <T> T use(Setup setup, StepReport report, Work<T> work) throws IOException, InterruptedException {
        try {
            return attempt(setup, RunShell::find, report, work);
        } catch (NoPosixShell e) {
            // A lone run can be the container's main process, which needs no shell to wait for it.
            if (setup.step().runs().size() > 1) {
                throw e;
            }
            return attempt(setup, RunShell.Finder.NONE, report, work);
        }
    }

    private <T> T attempt(Setup setup, RunShell.Finder shells, StepReport report, Work<T> work)
            throws IOException, InterruptedException {
        try (StepMounts mounts = new StepMounts(docker, request, setup.parent(), setup.step())) {
            mounts.takeCaches(line -> report.log().write(2, (line + "\n").getBytes(UTF_8)));
            try (StepContainer container =
                    new StepContainer(docker, request, setup, mounts, shells, progress::notice)) {
                return work.in(container);
            }
        }
    }
}
