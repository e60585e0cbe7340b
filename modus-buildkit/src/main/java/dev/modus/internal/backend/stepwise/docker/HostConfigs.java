package dev.modus.internal.backend.stepwise.docker;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.github.dockerjava.api.model.HostConfig;
import com.github.dockerjava.api.model.Mount;
import com.github.dockerjava.api.model.MountType;
import com.github.dockerjava.api.model.VolumeOptions;
import dev.modus.build.BuildRequest;
import dev.modus.internal.image.config.ImageConfig;
import dev.modus.internal.image.oci.Digest;
import dev.modus.internal.util.ImagePaths;
import dev.modus.plan.Run;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** The network and the mounts of a container. */
final class HostConfigs {
    /** Below {@code /dev}, so that its mount point is not seen in the image. */
    static final String SSH_AGENT = "/dev/.modus-ssh-agent";

    private HostConfigs() {}

    /** For the runs of one step, which all have the same sandbox. */
    static HostConfig of(List<Run> runs, ImageConfig config, BuildRequest request) {
        boolean offline = runs.stream().allMatch(run -> run.sandbox().offline());
        String network = switch (offline ? BuildRequest.Network.NONE : request.network()) {
            case DEFAULT -> "default";
            case HOST -> "host";
            case NONE -> "none";
        };
        List<Mount> mounts = new ArrayList<>(runs.stream()
                .flatMap(run ->
                        run.sandbox().caches().stream().map(path -> ImagePaths.resolve(config.workdir(run), path)))
                .distinct()
                .map(HostConfigs::cache)
                .toList());
        Path agent = request.sshAgent();
        if (agent != null && runs.stream().anyMatch(run -> run.sandbox().ssh())) {
            mounts.add(new Mount()
                    .withType(MountType.BIND)
                    .withSource(agent.toAbsolutePath().toString())
                    .withTarget(SSH_AGENT));
        }
        return new HostConfig()
                .withNetworkMode(network)
                .withMounts(mounts)
                .withExtraHosts(request.extraHosts().entrySet().stream()
                        .map(host -> host.getKey() + ":" + host.getValue())
                        .toArray(String[]::new));
    }

    /** As with BuildKit, a cache starts empty and is shared by all that mount the same path. */
    private static Mount cache(String path) {
        return new Mount()
                .withType(MountType.VOLUME)
                .withSource(
                        "modus-cache-" + Digest.of(path.getBytes(UTF_8)).hex().substring(0, 16))
                .withTarget(path)
                .withVolumeOptions(new VolumeOptions().withNoCopy(true));
    }
}
