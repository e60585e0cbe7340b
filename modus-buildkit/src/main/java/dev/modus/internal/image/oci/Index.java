package dev.modus.internal.image.oci;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.modus.internal.step.BasePlatforms;
import dev.modus.plan.Platform;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** A list of manifests: the platforms of one image, or the contents of a layout. */
public record Index(List<Descriptor> manifests) {
    public Index {
        manifests = List.copyOf(manifests);
    }

    /** Reads OCI's form or Docker's; {@code what} names the document in errors. */
    public static Index parse(byte[] bytes, String what) {
        List<Descriptor> manifests = new ArrayList<>();
        Json.withKeys(Json.parseObject(bytes, what), "manifests")
                .path("manifests")
                .forEach(entry -> manifests.add(Descriptor.parse(entry)));
        return new Index(manifests);
    }

    /** The entry for a platform, else one for an older variant that it also runs, else one that states no platform. */
    public Optional<Descriptor> select(Platform wanted) {
        for (Platform candidate : BasePlatforms.serving(wanted)) {
            for (Descriptor entry : manifests) {
                if (candidate.equals(entry.platform())) {
                    return Optional.of(entry);
                }
            }
        }
        return manifests.stream()
                .filter(entry -> entry.platform() == null && !isAttachment(entry))
                .findFirst();
    }

    /** The entries that are images, and not attestations. */
    public List<Descriptor> images() {
        return manifests.stream().filter(entry -> !isAttachment(entry)).toList();
    }

    /** The other entries. */
    public List<Descriptor> attachments() {
        return manifests.stream().filter(Index::isAttachment).toList();
    }

    /** The platforms that the entries are for, attestations aside. */
    public List<String> platforms() {
        return manifests.stream()
                .filter(entry -> entry.platform() != null && !isAttachment(entry))
                .map(entry -> String.valueOf(entry.platform()))
                .distinct()
                .toList();
    }

    private static boolean isAttachment(Descriptor entry) {
        return entry.annotations().containsKey(AttestationManifest.REFERENCE_TYPE)
                || entry.toJson().has("artifactType");
    }

    /** The document, of type {@link MediaTypes#INDEX}. */
    public byte[] bytes() {
        ObjectNode json = Json.object().put("schemaVersion", 2).put("mediaType", MediaTypes.INDEX);
        ArrayNode array = json.putArray("manifests");
        manifests.forEach(entry -> array.add(entry.toJson()));
        return Json.bytes(json);
    }
}
