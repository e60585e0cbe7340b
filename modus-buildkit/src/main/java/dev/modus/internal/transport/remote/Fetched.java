package dev.modus.internal.transport.remote;

import dev.modus.internal.files.tree.FileTree;

/**
 * The files of a download or a checkout.
 *
 * @param id the download's digest, or the commit
 * @param cached whether they were on this machine already
 */
public record Fetched(FileTree tree, String id, boolean cached) {}
