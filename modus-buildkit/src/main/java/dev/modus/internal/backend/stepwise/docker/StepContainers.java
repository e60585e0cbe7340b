package dev.modus.internal.backend.stepwise.docker;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.modus.build.BuildRequest;
import dev.modus.build.FailedRun;
import dev.modus.build.ProgressListener;
import dev.modus.internal.backend.stepwise.StepReport;
import dev.modus.internal.step.ResolvedRun;
import dev.modus.plan.Step;
import dev.modus.source.Diagnostic;
import dev.modus.source.ModusException;
import java.io.IOException;
import java.util.Map;
import java.util.function.Consumer;

/** Gives the work of each step a container with the step's mounts, and removes both afterwards, unless the request asks for failed runs. */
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
        StepMounts mounts = new StepMounts(docker, request, setup.parent(), setup.step());
        StepContainer container = null;
        boolean handedOver = false;
        try {
            mounts.takeCaches(line -> report.log().write(2, (line + "\n").getBytes(UTF_8)));
            container = new StepContainer(docker, request, setup, mounts, shells, progress::notice);
            return work.in(container);
        } catch (ModusException e) {
            handedOver =
                    container != null && !(e instanceof NoPosixShell) && handOver(setup, container, mounts, report);
            throw e;
        } finally {
            if (!handedOver) {
                if (container != null) {
                    container.close();
                }
                mounts.close();
            }
        }
    }

    /** Returns whether the request's receiver has taken the container and the mounts. */
    private boolean handOver(Setup setup, StepContainer container, StepMounts mounts, StepReport report)
            throws InterruptedException {
        Consumer<FailedRun> receiver = request.onFailedRun();
        ResolvedRun run = container.failedRun();
        if (receiver == null || run == null || Thread.currentThread().isInterrupted()) {
            return false;
        }
        try {
            container.setAside(setup.sources());
        } catch (IOException | ModusException e) {
            // The run's own failure is the one to report.
            if (!Thread.currentThread().isInterrupted()) {
                progress.notice(
                        Diagnostic.warning(report.part().span(), "cannot keep this step's files: " + e.getMessage()));
            }
            return false;
        }
        receiver.accept(new DockerFailedRun(docker, request, report.part(), run, container, mounts));
        return true;
    }
}
