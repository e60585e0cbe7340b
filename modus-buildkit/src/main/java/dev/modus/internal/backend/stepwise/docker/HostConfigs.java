package dev.modus.internal.backend.stepwise.docker;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.modus.build.BuildRequest;
import dev.modus.internal.image.oci.Json;
import dev.modus.plan.MountOptions;
import dev.modus.plan.Run;
import java.util.List;

/** The network and the mounts of a container, as the API's {@code HostConfig} has them. */
final class HostConfigs {
    private HostConfigs() {}

    /** The network for the runs of one step, which all have the same sandbox. */
    static ObjectNode of(List<Run> runs, BuildRequest request) {
        boolean offline = runs.stream().allMatch(run -> run.sandbox().offline());
        String network = switch (offline ? BuildRequest.Network.NONE : request.network()) {
            case DEFAULT -> "default";
            case HOST -> "host";
            case NONE -> "none";
        };
        ObjectNode host = Json.object().put("NetworkMode", network);
        ArrayNode extraHosts = host.putArray("ExtraHosts");
        request.extraHosts().forEach((name, address) -> extraHosts.add(name + ":" + address));
        return host;
    }

    /** For a container that is never started. */
    static ObjectNode offline() {
        return Json.object().put("NetworkMode", "none");
    }

    /** Mounts a named volume. As with BuildKit's caches, a new one starts empty whatever the image has at the target. */
    static ObjectNode volume(String name, String target) {
        return mount("volume", name, target).set("VolumeOptions", Json.object().put("NoCopy", true));
    }

    /** Mounts an empty volume that is removed with the container. */
    static ObjectNode scratch(String target) {
        return volume("", target);
    }

    /** Mounts a path of the engine's machine. */
    static ObjectNode bind(String source, String target, boolean readOnly) {
        return mount("bind", source, target).put("ReadOnly", readOnly);
    }

    /** The options that make a tmpfs like BuildKit's, which allows programs and starts empty. */
    static String tmpfs(MountOptions options, boolean isPodman) {
        return (options.readOnly() ? "ro" : "rw") + ",exec,dev"
                + (options.size() == null ? "" : ",size=" + options.size())
                + (isPodman ? ",notmpcopyup" : "");
    }

    private static ObjectNode mount(String type, String source, String target) {
        return Json.object().put("Type", type).put("Source", source).put("Target", target);
    }
}
