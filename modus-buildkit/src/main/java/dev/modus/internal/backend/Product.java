package dev.modus.internal.backend;

/**
 * A target that was built.
 *
 * @param id its id in the backend's store: on a Docker engine what {@code docker run} takes, elsewhere the digest of its
 *     manifest
 */
public record Product(Target target, String id) {}
