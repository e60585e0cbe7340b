package dev.modus.internal.backend.buildkit.gateway;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.google.protobuf.ByteString;
import dev.modus.internal.backend.buildkit.wire.GatewayApi.Ref;
import dev.modus.internal.backend.buildkit.wire.GatewayApi.RefMap;
import dev.modus.internal.backend.buildkit.wire.GatewayApi.Result;
import dev.modus.internal.image.config.ImageConfig;
import dev.modus.internal.image.oci.Json;
import dev.modus.plan.Platform;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Builds the {@code Result} that a job returns to the engine's exporters. */
public final class Results {
    private static final String CONFIG = "containerimage.config";
    /**
     * The key that tells the exporter which layers come from the base image, so that they keep their digests when
     * timestamps are rewritten. Our config lists only those layers, so it serves here too.
     */
    private static final String BASE_CONFIG = "containerimage.base.config";

    /**
     * An image, as the engine knows it.
     *
     * @param platform the one that it was built for, under which an index lists it
     */
    public record Image(Ref files, ImageConfig config, Platform platform) {}

    private Results() {}

    public static Result of(Image image) {
        Result.Builder result = Result.newBuilder().setRef(image.files());
        putConfig(result, "", image.config());
        annotate(result, "annotation.", image.config());
        return result.build();
    }

    /** A result with several images. An image exporter treats them as the platforms of one image. */
    public static Result of(List<Image> images) {
        Result.Builder result = Result.newBuilder();
        RefMap.Builder refs = RefMap.newBuilder();
        ObjectNode mapping = Json.object();
        ArrayNode entries = mapping.putArray("Platforms");
        for (Image image : images) {
            Platform platform = image.platform();
            String key = platform.toString();
            key = refs.containsRefs(key) ? key + "#" + entries.size() : key;
            refs.putRefs(key, image.files());
            putConfig(result, "/" + key, image.config());
            annotate(result, "annotation-manifest[" + platform + "].", image.config());
            entries.addObject()
                    .put("ID", key)
                    .putObject("Platform")
                    .put("os", platform.os())
                    .put("architecture", platform.architecture())
                    .put("variant", platform.variant());
        }
        return result.setRefs(refs)
                .putMetadata("refs.platforms", ByteString.copyFrom(Json.bytes(mapping)))
                .build();
    }

    /** The annotations of an image that will not be on the manifest that the engine stores. */
    public static Map<String, String> droppedAnnotations(ImageConfig config, boolean storeAnnotates) {
        Map<String, String> dropped = new TreeMap<>(config.annotations());
        dropped.keySet().removeIf(key -> storeAnnotates && isTaken(key));
        return dropped;
    }

    /** The engine passes over an annotation whose key holds white space. */
    private static boolean isTaken(String key) {
        return key.matches("\\S+");
    }

    private static void annotate(Result.Builder result, String prefix, ImageConfig config) {
        config.annotations().forEach((key, value) -> {
            if (isTaken(key)) {
                result.putMetadata(prefix + key, ByteString.copyFromUtf8(value));
            }
        });
    }

    private static void putConfig(Result.Builder result, String suffix, ImageConfig config) {
        ByteString json = ByteString.copyFrom(config.toJson());
        result.putMetadata(CONFIG + suffix, json).putMetadata(BASE_CONFIG + suffix, json);
    }
}
