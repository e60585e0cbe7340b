package dev.modus.internal.image.oci;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.modus.plan.Platform;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * An OCI descriptor, which gives a blob's type, digest and size. It is immutable, and keeps keys that Modus does not
 * know.
 */
public final class Descriptor {
    private final Digest digest;
    private final ObjectNode json;

    public Descriptor(String mediaType, Digest digest, long size) {
        this(Json.object()
                .put("mediaType", mediaType)
                .put("digest", digest.toString())
                .put("size", size));
    }

    private Descriptor(ObjectNode json) {
        this.digest = Digest.parse(json.path("digest").asText());
        this.json = json;
    }

    /** Returns the descriptor of the given bytes. */
    public static Descriptor of(String mediaType, byte[] content) {
        return new Descriptor(mediaType, Digest.of(content), content.length);
    }

    public static Descriptor parse(JsonNode json) {
        return new Descriptor(Json.withKeys(
                json.deepCopy(), "mediaType", "digest", "size", "urls", "annotations", "platform", "artifactType"));
    }

    /** Returns the media type, or the empty string if none is stated. */
    public String mediaType() {
        return json.path("mediaType").asText("");
    }

    public Digest digest() {
        return digest;
    }

    public long size() {
        return json.path("size").asLong();
    }

    /** What a manifest in an index runs on, if that is stated. */
    public @Nullable Platform platform() {
        return json.hasNonNull("platform") ? platformOf(json.path("platform")) : null;
    }

    /** The platform that an image config states, or the {@code platform} of a descriptor: the keys are the same. */
    public static Platform platformOf(JsonNode stated) {
        JsonNode json = Json.withKeys(stated, "os", "architecture", "variant");
        return Platform.of(
                json.path("os").asText(""),
                json.path("architecture").asText(""),
                json.path("variant").asText(""));
    }

    public Map<String, String> annotations() {
        return Json.stringMap(json.path("annotations"));
    }

    Descriptor withMediaType(String mediaType) {
        return new Descriptor(toJson().put("mediaType", mediaType));
    }

    public Descriptor withPlatform(Platform platform) {
        ObjectNode copy = toJson();
        ObjectNode stated = copy.putObject("platform")
                .put("architecture", platform.architecture())
                .put("os", platform.os());
        if (!platform.variant().isEmpty()) {
            stated.put("variant", platform.variant());
        }
        return new Descriptor(copy);
    }

    /** Returns the same descriptor with exactly these annotations. */
    public Descriptor withAnnotations(Map<String, String> annotations) {
        ObjectNode copy = toJson();
        copy.remove("annotations");
        if (!annotations.isEmpty()) {
            new TreeMap<>(annotations).forEach(copy.putObject("annotations")::put);
        }
        return new Descriptor(copy);
    }

    public ObjectNode toJson() {
        return json.deepCopy();
    }

    @Override
    public String toString() {
        return digest.toString();
    }
}
