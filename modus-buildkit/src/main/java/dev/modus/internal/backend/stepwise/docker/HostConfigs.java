package dev.modus.internal.backend.stepwise.docker;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.modus.build.BuildRequest;
import dev.modus.internal.image.config.ImageConfig;
import dev.modus.internal.image.oci.Digest;
import dev.modus.internal.image.oci.Json;
import dev.modus.internal.step.RunMount;
import dev.modus.plan.Run;
import dev.modus.source.Diagnostic;
import dev.modus.source.ModusException;
import java.util.List;
import java.util.Optional;

/** The network and the mounts of a container. */
final class HostConfigs {

    private HostConfigs() {}

    /** For the runs of one step, which all have the same sandbox. */
    static ObjectNode of(List<Run> runs, ImageConfig config, BuildRequest request) {
        boolean offline = runs.stream().allMatch(run -> run.sandbox().offline());
        String network = switch (offline ? BuildRequest.Network.NONE : request.network()) {
            case DEFAULT -> "default";
            case HOST -> "host";
            case NONE -> "none";
        };
        ObjectNode host = Json.object().put("NetworkMode", network);
        ArrayNode mounts = host.putArray("Mounts");
        mounts(runs, config).forEach(mount -> mount(mount, request).ifPresent(mounts::add));
        ArrayNode extraHosts = host.putArray("ExtraHosts");
        request.extraHosts().forEach((name, address) -> extraHosts.add(name + ":" + address));
        return host;
    }

    /** For a container that is never started. */
    static ObjectNode offline() {
        return Json.object().put("NetworkMode", "none");
    }

    /** What the runs of one step mount. */
    static List<RunMount> mounts(List<Run> runs, ImageConfig config) {
        return runs.stream()
                .flatMap(run -> config.resolve(run).mounts().stream())
                .distinct()
                .toList();
    }

    /** The API has no mount for a secret; see {@link SecretFiles}. */
    private static Optional<ObjectNode> mount(RunMount wanted, BuildRequest request) {
        return switch (wanted.kind()) {
            case CACHE -> Optional.of(cache(wanted));
            case SECRET -> Optional.empty();
            case SECRET_ENV, TMPFS, BIND ->
                throw new ModusException(Diagnostic.error(
                        null, "this builder cannot do " + wanted.kind().operator()));
            case SSH ->
                Optional.ofNullable(request.sshAgent())
                        .map(agent -> mount("bind", agent.toAbsolutePath().toString(), wanted));
        };
    }

    /** As with BuildKit, a cache starts empty and is shared by all that mount the same path. */
    private static ObjectNode cache(RunMount cache) {
        String volume =
                "modus-cache-" + Digest.of(cache.id().getBytes(UTF_8)).hex().substring(0, 16);
        return mount("volume", volume, cache).set("VolumeOptions", Json.object().put("NoCopy", true));
    }

    private static ObjectNode mount(String type, String source, RunMount target) {
        return Json.object().put("Type", type).put("Source", source).put("Target", target.path());
    }
}
