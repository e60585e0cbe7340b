package dev.modus.internal.image.oci;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.modus.plan.ImageReference;
import dev.modus.plan.Platform;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/**
 * Stores attestations as BuildKit does. Each is a layer of one more manifest in the image's index. That entry points to the
 * image by an annotation, and has the platform {@code unknown/unknown} so that no engine runs it.
 */
public final class AttestationManifest {
    private static final String STATEMENT = "application/vnd.in-toto+json";
    private static final String PREDICATE_TYPE = "in-toto.io/predicate-type";
    static final String REFERENCE_TYPE = "vnd.docker.reference.type";
    private static final String REFERENCE_DIGEST = "vnd.docker.reference.digest";
    private static final String TYPE = "attestation-manifest";
    private static final String UNKNOWN = "unknown";

    private AttestationManifest() {}

    /**
     * Writes the manifest and its blobs. The descriptor of the result is the entry for the index.
     *
     * @param image the entry of the image that they are about, with its platform
     */
    public static StoredManifest write(
            List<Attestation> attestations, Descriptor image, List<String> tags, OciLayout layout) {
        Platform platform = Objects.requireNonNull(image.platform());
        List<String> names = tags.stream()
                .map(tag -> PackageUrl.of(ImageReference.parse(tag), platform))
                .toList();
        List<Descriptor> layers = attestations.stream()
                .map(each -> layout.put(STATEMENT, each.statement(image.digest(), names))
                        .withAnnotations(Map.of(PREDICATE_TYPE, each.predicateType())))
                .toList();
        ObjectNode config = Json.object().put("architecture", UNKNOWN).put("os", UNKNOWN);
        config.putObject("config");
        config.putObject("rootfs")
                .put("type", "layers")
                .set(
                        "diff_ids",
                        Json.array(layers.stream().map(Descriptor::toString).toList()));
        Manifest manifest = new Manifest(layout.put(MediaTypes.CONFIG, Json.bytes(config)), layers);
        Descriptor entry = layout.put(MediaTypes.MANIFEST, manifest.bytes())
                .withAnnotations(Map.of(REFERENCE_TYPE, TYPE, REFERENCE_DIGEST, image.toString()))
                .withPlatform(Platform.of(UNKNOWN, UNKNOWN, ""));
        return new StoredManifest(entry, layout);
    }

    /** Whether an index has images, and an attestation manifest for each. */
    public static boolean coversAll(Index index) {
        Set<String> images = new HashSet<>();
        Set<String> attested = new HashSet<>();
        for (Descriptor entry : index.manifests()) {
            if (TYPE.equals(entry.annotations().get(REFERENCE_TYPE))) {
                attested.add(entry.annotations().getOrDefault(REFERENCE_DIGEST, ""));
            } else {
                images.add(entry.toString());
            }
        }
        return !images.isEmpty() && attested.containsAll(images);
    }
}
