package dev.modus.internal.backend.buildkit;

import dev.modus.internal.backend.buildkit.wire.ControlApi.WorkerRecord;
import dev.modus.internal.backend.buildkit.wire.Llb;
import dev.modus.internal.step.BasePlatforms;
import dev.modus.plan.Platform;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The labels and platforms of the worker that runs builds. */
final class WorkerInfo {
    private static final String LABEL = "org.mobyproject.buildkit.worker.";

    /** The kind of image store, which decides what the engine can export. */
    enum Store {
        /** Docker's classic store, which can export only images and an inline cache. */
        DOCKER_CLASSIC,
        DOCKER_CONTAINERD,
        BUILDKITD
    }

    private final boolean inDocker;
    private final Map<String, String> labels;
    private final List<Platform> platforms = new ArrayList<>();

    WorkerInfo(WorkerRecord record, boolean inDocker) {
        this.inDocker = inDocker;
        labels = record.getLabelsMap();
        for (Llb.Platform platform : record.getPlatformsList()) {
            platforms.add(Platform.of(platform.getOS(), platform.getArchitecture(), platform.getVariant()));
        }
    }

    /** Checks the labels as well as the address, because Docker's BuildKit may be exposed on a port of its own. */
    Store store() {
        if (!labels.containsKey(LABEL + "snapshotter")) {
            return Store.DOCKER_CLASSIC;
        }
        return inDocker || hostGateway() != null ? Store.DOCKER_CONTAINERD : Store.BUILDKITD;
    }

    Platform platform() {
        return platforms.isEmpty() ? Platform.host() : platforms.get(0);
    }

    /** The platforms that it lists, its own first. A buildkitd leaves out those that its own copy of QEMU emulates. */
    List<Platform> platforms() {
        return platforms.isEmpty() ? List.of(platform()) : List.copyOf(platforms);
    }

    /** Whether it says that it can run that platform's programs, natively or by emulation. */
    boolean runs(Platform wanted) {
        return BasePlatforms.runs(platforms(), wanted);
    }

    /** The address at which containers reach their host. Only Docker 24 and later report one. */
    @Nullable
    String hostGateway() {
        return labels.get(LABEL + "moby.host-gateway-ip");
    }
}
