package dev.modus.internal.image.oci;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;

/**
 * A claim about an image. It becomes an in-toto statement once the digest of the image's manifest is known, which may
 * differ between the store and a registry.
 *
 * @param subjects what it is about, as a scanner may say; none for the image itself
 */
public record Attestation(String predicateType, JsonNode predicate, List<JsonNode> subjects) {
    public static final String SLSA = "https://slsa.dev/provenance/v1";
    public static final String SPDX = "https://spdx.dev/Document";

    public Attestation {
        subjects = List.copyOf(subjects);
    }

    /** Returns the statement about a manifest with these names. */
    byte[] statement(Digest manifest, List<String> names) {
        ObjectNode json =
                Json.object().put("_type", "https://in-toto.io/Statement/v1").put("predicateType", predicateType);
        ArrayNode about = json.putArray("subject").addAll(subjects);
        if (subjects.isEmpty()) {
            names.forEach(name ->
                    about.addObject().put("name", name).putObject("digest").put(manifest.algorithm(), manifest.hex()));
        }
        return Json.bytes(json.set("predicate", predicate));
    }
}
