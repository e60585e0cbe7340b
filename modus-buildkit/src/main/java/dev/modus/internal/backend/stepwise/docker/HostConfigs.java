package dev.modus.internal.backend.stepwise.docker;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.github.dockerjava.api.model.HostConfig;
import com.github.dockerjava.api.model.Mount;
import com.github.dockerjava.api.model.MountType;
import com.github.dockerjava.api.model.VolumeOptions;
import dev.modus.build.BuildRequest;
import dev.modus.internal.image.config.ImageConfig;
import dev.modus.internal.image.oci.Digest;
import dev.modus.internal.step.RunMount;
import dev.modus.plan.Run;
import java.util.List;
import java.util.Optional;

/** The network and the mounts of a container. */
final class HostConfigs {

    private HostConfigs() {}

    /** For the runs of one step, which all have the same sandbox. */
    static HostConfig of(List<Run> runs, ImageConfig config, BuildRequest request) {
        boolean offline = runs.stream().allMatch(run -> run.sandbox().offline());
        String network = switch (offline ? BuildRequest.Network.NONE : request.network()) {
            case DEFAULT -> "default";
            case HOST -> "host";
            case NONE -> "none";
        };
        List<Mount> mounts = runs.stream()
                .flatMap(run -> config.resolve(run).mounts().stream())
                .distinct()
                .flatMap(mount -> mount(mount, request).stream())
                .toList();
        return new HostConfig()
                .withNetworkMode(network)
                .withMounts(mounts)
                .withExtraHosts(request.extraHosts().entrySet().stream()
                        .map(host -> host.getKey() + ":" + host.getValue())
                        .toArray(String[]::new));
    }

    /** The API has no mount for a secret; see {@link SecretFiles}. */
    private static Optional<Mount> mount(RunMount wanted, BuildRequest request) {
        return switch (wanted.kind()) {
            case CACHE -> Optional.of(cache(wanted));
            case SECRET -> Optional.empty();
            case SSH ->
                Optional.ofNullable(request.sshAgent())
                        .map(agent -> new Mount()
                                .withType(MountType.BIND)
                                .withSource(agent.toAbsolutePath().toString())
                                .withTarget(wanted.path()));
        };
    }

    /** As with BuildKit, a cache starts empty and is shared by all that mount the same path. */
    private static Mount cache(RunMount cache) {
        return new Mount()
                .withType(MountType.VOLUME)
                .withSource("modus-cache-"
                        + Digest.of(cache.id().getBytes(UTF_8)).hex().substring(0, 16))
                .withTarget(cache.path())
                .withVolumeOptions(new VolumeOptions().withNoCopy(true));
    }
}
