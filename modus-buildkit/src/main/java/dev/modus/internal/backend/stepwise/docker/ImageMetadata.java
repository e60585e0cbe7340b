package dev.modus.internal.backend.stepwise.docker;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.modus.internal.image.config.ConfigKeys;
import dev.modus.internal.image.oci.Descriptor;
import dev.modus.internal.image.oci.Json;
import dev.modus.plan.Platform;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.format.DateTimeParseException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An image's config and layer descriptors. They are enough to load the image when the engine has its layers.
 *
 * @param blobs the compressed layers, on containerd's store; the classic store goes by the config alone
 */
record ImageMetadata(ObjectNode config, List<Descriptor> blobs) {
    ImageMetadata {
        config = ConfigKeys.respelt(config);
    }

    static ImageMetadata parse(byte[] bytes) {
        JsonNode json = Json.parse(bytes, "a cache entry");
        List<Descriptor> blobs = new ArrayList<>();
        json.path("blobs").forEach(blob -> blobs.add(Descriptor.parse(blob)));
        return new ImageMetadata((ObjectNode) json.path("config"), blobs);
    }

    byte[] bytes() {
        ObjectNode json = Json.object().set("config", config);
        ArrayNode array = json.putArray("blobs");
        blobs.forEach(blob -> array.add(blob.toJson()));
        return Json.bytes(json);
    }

    List<String> diffIds() {
        return Json.strings(config.path("rootfs").path("diff_ids"));
    }

    Platform platform() {
        return Descriptor.platformOf(config);
    }

    Instant created() {
        return time(config.path("created").asText());
    }

    /** Parses an image's date. A missing or malformed date counts as the epoch. */
    static Instant time(@Nullable String text) {
        try {
            return OffsetDateTime.parse(String.valueOf(text)).toInstant();
        } catch (DateTimeParseException e) {
            return Instant.EPOCH;
        }
    }
}
