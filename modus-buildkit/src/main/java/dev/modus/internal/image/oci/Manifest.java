package dev.modus.internal.image.oci;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.modus.source.Diagnostic;
import dev.modus.source.ModusException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** One image: its config, its layers from the bottom up, and its annotations. */
public record Manifest(Descriptor config, List<Descriptor> layers, Map<String, String> annotations) {
    public Manifest {
        layers = List.copyOf(layers);
        annotations = Map.copyOf(annotations);
    }

    public Manifest(Descriptor config, List<Descriptor> layers) {
        this(config, layers, Map.of());
    }

    /** Reads OCI's form or Docker's; {@code image} names it in errors. */
    public static Manifest parse(byte[] bytes, String image) {
        ObjectNode json = Json.withKeys(Json.parseObject(bytes, "the manifest of " + image), "config", "layers");
        if (!json.path("config").isObject()) {
            throw new ModusException(Diagnostic.error(null, "the manifest of " + image + " names no config")
                    .withHelp(
                            json.has("fsLayers")
                                    ? "it has Docker's retired schema 1: push it again with a current tool"
                                    : null));
        }
        List<Descriptor> layers = new ArrayList<>();
        json.path("layers").forEach(layer -> layers.add(Descriptor.parse(layer)));
        return new Manifest(Descriptor.parse(json.path("config")), layers, Json.stringMap(json.path("annotations")));
    }

    /** The layers, then the config. */
    public List<Descriptor> blobs() {
        List<Descriptor> blobs = new ArrayList<>(layers);
        blobs.add(config);
        return blobs;
    }

    /** The document, of type {@link MediaTypes#MANIFEST}. Docker's types become OCI's, since tools refuse a mixture. */
    public byte[] bytes() {
        ObjectNode json = Json.object().put("schemaVersion", 2).put("mediaType", MediaTypes.MANIFEST);
        json.set("config", inOci(config));
        ArrayNode array = json.putArray("layers");
        layers.forEach(layer -> array.add(inOci(layer)));
        if (!annotations.isEmpty()) {
            new TreeMap<>(annotations).forEach(json.putObject("annotations")::put);
        }
        return Json.bytes(json);
    }

    private static ObjectNode inOci(Descriptor blob) {
        return blob.withMediaType(MediaTypes.inOci(blob.mediaType())).toJson();
    }
}
