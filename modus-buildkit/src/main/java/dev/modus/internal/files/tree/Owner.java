package dev.modus.internal.files.tree;

/** The user and the group that a file belongs to. */
public record Owner(long uid, long gid) {
    public static final Owner ROOT = new Owner(0, 0);
}
