package dev.modus.internal.backend;

import java.util.List;
import java.util.Map;

/**
 * A target that was built.
 *
 * @param id its id in the backend's store: on a Docker engine what {@code docker run} takes, elsewhere the digest of its
 *     manifest
 * @param missingAnnotations those of the image's annotations that the store could not keep. Pushes and outputs add them.
 * @param materials what it was built from, if the request asks for provenance
 */
public record Product(Target target, String id, Map<String, String> missingAnnotations, List<Material> materials) {
    /** A product with no materials, and no annotations beyond those that its store keeps. */
    public Product(Target target, String id) {
        this(target, id, Map.of(), List.of());
    }
}
