package dev.modus.e2e.generated;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.zip.GZIPInputStream;

/** Reads the archive that {@code docker save} or {@code --output tar:} writes. */
public final class SavedImages {
    private SavedImages() {}

    /** The listing of each image, under each of its tags. */
    public static Map<String, Listing> read(Path archive) throws IOException {
        Map<String, String> files = new HashMap<>();
        RawTar.read(Files.readString(archive, ISO_8859_1))
                .forEach(node -> files.put(node.path().substring(1), node.data()));
        Map<String, List<Node>> layersByName = new HashMap<>();
        Map<String, Listing> listings = new HashMap<>();
        for (JsonNode image : json(files.get("manifest.json"))) {
            List<List<Node>> layers = new ArrayList<>();
            for (JsonNode name : image.path("Layers")) {
                if (!layersByName.containsKey(name.asText())) {
                    layersByName.put(name.asText(), RawTar.read(unzipped(files.get(name.asText()))));
                }
                layers.add(layersByName.get(name.asText()));
            }
            Listing listing =
                    Listing.of(json(files.get(image.get("Config").asText())).path("config"), layers);
            image.path("RepoTags").forEach(tag -> listings.put(tag.asText(), listing));
        }
        return listings;
    }

    /** The listing of an image that has no layer, which Docker's classic store cannot save. */
    public static Listing withoutLayers(JsonNode config) {
        return Listing.of(config, List.of());
    }

    private static JsonNode json(String bytes) throws IOException {
        return Fixtures.JSON.readTree(Node.text(bytes));
    }

    private static String unzipped(String bytes) throws IOException {
        if (!bytes.startsWith("\037\213")) {
            return bytes;
        }
        try (var in = new GZIPInputStream(new ByteArrayInputStream(bytes.getBytes(ISO_8859_1)))) {
            return new String(in.readAllBytes(), ISO_8859_1);
        }
    }
}
