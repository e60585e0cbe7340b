package dev.modus.internal.backend.buildkit;

import dev.modus.build.FailedRun;
import dev.modus.build.UserTerminal;
import dev.modus.internal.backend.StepShell;
import dev.modus.internal.backend.buildkit.gateway.Gateway;
import dev.modus.internal.backend.buildkit.wire.ContainerApi.NewContainerRequest;
import dev.modus.internal.backend.buildkit.wire.Llb.Mount;
import dev.modus.internal.backend.buildkit.wire.Llb.MountType;
import dev.modus.internal.backend.buildkit.wire.Llb.Op;
import dev.modus.plan.Step;
import dev.modus.source.Diagnostic;
import dev.modus.source.ModusException;
import io.grpc.StatusRuntimeException;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;

/** A failed run on BuildKit. The engine keeps its files for as long as the job is open, so this holds the job open. */
final class BuildKitFailedRun implements FailedRun {
    private final BuildKitConnection connection;
    private final BuildSession buildSession;
    private final Gateway gateway;
    private final Step step;
    private final Op op;
    private final List<String> mountIds;
    private final StepShell shell;
    private final AtomicBoolean closed = new AtomicBoolean();

    BuildKitFailedRun(
            BuildKitConnection connection,
            BuildSession buildSession,
            Step step,
            Op op,
            List<String> mountIds,
            StepShell shell) {
        this.connection = connection;
        this.buildSession = buildSession;
        this.gateway = buildSession.gateway();
        this.step = step;
        this.op = op;
        this.mountIds = mountIds;
        this.shell = shell;
        buildSession.retain();
    }

    static boolean isWritableCache(Mount mount) {
        return mount.getMountType() == MountType.CACHE && !mount.getReadonly();
    }

    @Override
    public Step step() {
        return step;
    }

    @Override
    public void openShell(UserTerminal terminal, Consumer<Diagnostic> notices) throws InterruptedException {
        if (!gateway.equals(buildSession.gateway())) {
            throw new ModusException(Diagnostic.error(
                            null,
                            "cannot open a shell: BuildKit dropped the step's files when a download had to be tried again")
                    .withHelp("build again"));
        }
        try {
            if (op.getExec().getMeta().getExtraHostsCount() > 0
                    && !gateway.capabilities().givesContainersHosts()) {
                notices.accept(Diagnostic.warning(null, "this engine cannot give the shell the hosts of --add-host"));
            }
            shell.open(() -> gateway.newContainer(container()), terminal, notices);
        } catch (StatusRuntimeException e) {
            throw connection.explain("open a shell", e);
        }
    }

    /** The run's container, with the caches moved aside and an empty directory in the place of each. */
    private NewContainerRequest container() {
        NewContainerRequest.Builder container = NewContainerRequest.newBuilder()
                .setContainerID(SolveJob.newId())
                .setNetwork(op.getExec().getNetwork())
                .addAllExtraHosts(op.getExec().getMeta().getExtraHostsList());
        if (op.hasPlatform()) {
            container.setPlatform(op.getPlatform());
        }
        for (int i = 0; i < mountIds.size(); i++) {
            Mount mount = op.getExec().getMounts(i);
            Mount.Builder same = mount.toBuilder().setResultID(mountIds.get(i));
            if (isWritableCache(mount)) {
                same.setDest(StepShell.originalOf(shell.caches().indexOf(mount.getDest())))
                        .setReadonly(true);
                container.addMounts(Mount.newBuilder().setDest(mount.getDest()));
            }
            container.addMounts(same);
        }
        return container.build();
    }

    @Override
    public void close() {
        if (!closed.getAndSet(true)) {
            buildSession.release();
        }
    }
}
