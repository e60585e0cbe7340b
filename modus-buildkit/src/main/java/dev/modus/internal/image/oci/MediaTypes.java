package dev.modus.internal.image.oci;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.HexFormat;
import java.util.List;

/** The media types of images, in OCI's spelling and in Docker's. */
public final class MediaTypes {
    public static final String INDEX = "application/vnd.oci.image.index.v1+json";
    public static final String MANIFEST = "application/vnd.oci.image.manifest.v1+json";
    public static final String CONFIG = "application/vnd.oci.image.config.v1+json";
    public static final String LAYER = "application/vnd.oci.image.layer.v1.tar";
    public static final String LAYER_GZIP = LAYER + "+gzip";
    private static final String LAYER_ZSTD = LAYER + "+zstd";

    private static final String DOCKER_INDEX = "application/vnd.docker.distribution.manifest.list.v2+json";
    private static final String DOCKER_MANIFEST = "application/vnd.docker.distribution.manifest.v2+json";

    /** Every type of manifest and index that can be read. */
    public static final List<String> DOCUMENTS = List.of(INDEX, MANIFEST, DOCKER_INDEX, DOCKER_MANIFEST);

    private MediaTypes() {}

    public static boolean isIndex(String type) {
        return type.equals(INDEX) || type.equals(DOCKER_INDEX);
    }

    /** The type of a manifest or an index, which old ones do not state. */
    public static String of(JsonNode document) {
        JsonNode json = Json.withKeys(document, "mediaType", "manifests");
        return json.path("mediaType").asText(json.has("manifests") ? INDEX : MANIFEST);
    }

    /** The type of a layer that starts with these four bytes. */
    static String ofLayer(byte[] start) {
        String magic = HexFormat.of().formatHex(start);
        if (magic.startsWith("1f8b08")) {
            return LAYER_GZIP;
        }
        return magic.equals("28b52ffd") ? LAYER_ZSTD : LAYER;
    }

    /** OCI's name for a Docker config or layer type; any other type as it is. */
    public static String inOci(String type) {
        return switch (type) {
            case "application/vnd.docker.container.image.v1+json" -> CONFIG;
            case "application/vnd.docker.image.rootfs.diff.tar" -> LAYER;
            case "application/vnd.docker.image.rootfs.diff.tar.gzip" -> LAYER_GZIP;
            case "application/vnd.docker.image.rootfs.diff.tar.zstd" -> LAYER_ZSTD;
            case "application/vnd.docker.image.rootfs.foreign.diff.tar.gzip" ->
                "application/vnd.oci.image.layer.nondistributable.v1.tar+gzip";
            default -> type;
        };
    }
}
