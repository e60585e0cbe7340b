package dev.modus.internal.step;

/**
 * A directory that is made, with its parents, if it is missing.
 *
 * @param owner as for {@code chown}, and empty for root. A name that the image lacks means root, because a later step
 *     may be the one that adds it.
 */
public record NewDirectory(String path, String owner) {}
