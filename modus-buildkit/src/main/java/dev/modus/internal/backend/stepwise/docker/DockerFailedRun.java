package dev.modus.internal.backend.stepwise.docker;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.modus.build.BuildRequest;
import dev.modus.build.FailedRun;
import dev.modus.build.UserTerminal;
import dev.modus.internal.backend.ShellContainer;
import dev.modus.internal.backend.StepShell;
import dev.modus.internal.step.ResolvedRun;
import dev.modus.internal.step.RunMount;
import dev.modus.internal.transport.engine.EngineContainers.Invocation;
import dev.modus.plan.Mount;
import dev.modus.plan.Step;
import dev.modus.source.Diagnostic;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The stopped container of a failed run. A container's mounts cannot be changed, and the shell must not write to the caches.
 * So the shell gets a container of its own, on a commit that lasts only as long as it does.
 */
final class DockerFailedRun implements FailedRun {
    private final EngineClient docker;
    private final BuildRequest request;
    private final Step step;
    private final ResolvedRun run;
    private final StepContainer failed;
    private final StepMounts mounts;
    private @Nullable String image;

    DockerFailedRun(
            EngineClient docker,
            BuildRequest request,
            Step step,
            ResolvedRun run,
            StepContainer failed,
            StepMounts mounts) {
        this.docker = docker;
        this.request = request;
        this.step = step;
        this.run = run;
        this.failed = failed;
        this.mounts = mounts;
    }

    @Override
    public Step step() {
        return step;
    }

    @Override
    public void openShell(UserTerminal terminal, Consumer<Diagnostic> notices) throws InterruptedException {
        List<String> caches = mounts.wanted().stream()
                .filter(mount ->
                        mount.kind() == Mount.Kind.CACHE && !mount.options().readOnly())
                .map(RunMount::path)
                .toList();
        // The commit must not inherit the step's key, or a later build would take it for the step's result.
        EngineClient.uninterruptibly(() -> image = failed.commit(Snapshots.UNFINISHED));
        Snapshot files = new Snapshot(Objects.requireNonNull(image), List.of(), Instant.EPOCH);
        new StepShell(
                        run.image().shell().get(0),
                        RunInputs.environment(run, request),
                        run.workdir(),
                        run.user(),
                        caches)
                .open(() -> new OnCommit(files, hostConfig(caches)), terminal, notices);
    }

    /** The run's mounts, with the caches moved aside and an empty volume in the place of each. */
    private ObjectNode hostConfig(List<String> caches) {
        ObjectNode host = mounts.hostConfig().deepCopy();
        ArrayNode all = host.withArrayProperty("Mounts");
        for (JsonNode mount : all) {
            int index = caches.indexOf(mount.path("Target").asText());
            if (index >= 0) {
                ((ObjectNode) mount).put("Target", StepShell.originalOf(index)).put("ReadOnly", true);
            }
        }
        caches.forEach(path -> all.add(HostConfigs.scratch(path)));
        return host;
    }

    @Override
    public void close() {
        failed.close();
        mounts.close();
        if (image != null) {
            docker.discardImage(image);
        }
    }

    private final class OnCommit implements ShellContainer {
        private final Snapshot files;
        private final ObjectNode host;
        private @Nullable Container container;

        OnCommit(Snapshot files, ObjectNode host) {
            this.files = files;
            this.host = host;
        }

        @Override
        public boolean start(List<String> command, Predicate<byte[]> isReady) throws InterruptedException {
            container = Container.waiting(docker, files, command, host, Map.of(Container.OWN_IMAGE, files.id()));
            return container.startAndAwait(isReady);
        }

        @Override
        public void interact(Invocation process, UserTerminal terminal) throws InterruptedException {
            Objects.requireNonNull(container).interact(process, terminal);
        }

        @Override
        public void close() {
            if (container != null) {
                container.close();
            }
        }
    }
}
