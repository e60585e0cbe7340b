package dev.modus.internal.backend;

import java.util.Map;

/**
 * A target that was built.
 *
 * @param id its id in the backend's store: on a Docker engine what {@code docker run} takes, elsewhere the digest of its
 *     manifest
 * @param annotations those of its manifest. Docker's classic store keeps no manifest, so a push or an export must add them.
 */
public record Product(Target target, String id, Map<String, String> annotations) {
    /** A product with no annotations beyond those that its store keeps. */
    public Product(Target target, String id) {
        this(target, id, Map.of());
    }
}
