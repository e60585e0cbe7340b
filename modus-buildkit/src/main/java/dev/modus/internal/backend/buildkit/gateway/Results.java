package dev.modus.internal.backend.buildkit.gateway;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.google.protobuf.ByteString;
import dev.modus.internal.backend.buildkit.wire.Bridge.Outcome;
import dev.modus.internal.backend.buildkit.wire.Bridge.Snapshot;
import dev.modus.internal.backend.buildkit.wire.Bridge.Snapshots;
import dev.modus.internal.image.config.ImageConfig;
import dev.modus.internal.image.oci.Json;
import dev.modus.plan.Platform;
import java.util.List;

/** Words what a job hands to the engine's exporters. */
public final class Results {
    private static final String CONFIG = "containerimage.config";
    /**
     * Tells which layers are the base's, and so must keep their digests when timestamps are rewritten. Our configs list
     * just those, as the engine fills in the rest.
     */
    private static final String BASE_CONFIG = "containerimage.base.config";

    /** An image, as the engine knows it. */
    public record Image(Snapshot files, ImageConfig config) {}

    private Results() {}

    public static Outcome of(Image image) {
        Outcome.Builder outcome = Outcome.newBuilder().setOne(image.files());
        putConfig(outcome, "", image.config());
        return outcome.build();
    }

    /** Several images, which an image exporter takes for the platforms of one. */
    public static Outcome of(List<Image> images) {
        Outcome.Builder outcome = Outcome.newBuilder();
        Snapshots.Builder snapshots = Snapshots.newBuilder();
        ObjectNode mapping = Json.object();
        ArrayNode entries = mapping.putArray("Platforms");
        for (Image image : images) {
            Platform platform = image.config().platform();
            String key = platform.toString();
            key = snapshots.containsByKey(key) ? key + "#" + entries.size() : key;
            snapshots.putByKey(key, image.files());
            putConfig(outcome, "/" + key, image.config());
            entries.addObject()
                    .put("ID", key)
                    .putObject("Platform")
                    .put("os", platform.os())
                    .put("architecture", platform.architecture())
                    .put("variant", platform.variant());
        }
        return outcome.setMany(snapshots)
                .putMetadata("refs.platforms", ByteString.copyFrom(Json.bytes(mapping)))
                .build();
    }

    private static void putConfig(Outcome.Builder outcome, String suffix, ImageConfig config) {
        ByteString json = ByteString.copyFrom(config.toJson());
        outcome.putMetadata(CONFIG + suffix, json).putMetadata(BASE_CONFIG + suffix, json);
    }
}
