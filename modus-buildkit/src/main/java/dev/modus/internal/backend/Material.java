package dev.modus.internal.backend;

import dev.modus.plan.Base;
import dev.modus.plan.Download;
import dev.modus.plan.Git;
import dev.modus.plan.Platform;
import org.jspecify.annotations.Nullable;

/**
 * Something that a build took from outside, with the digest of what it got.
 *
 * @param source a {@code from}, a download or a git checkout
 * @param platform the one that an image was looked up for; null for the other sources
 * @param digest as {@code ALGORITHM:HEX}. An image's is that of the index or manifest that its name stood for.
 * @param imageId whether the digest is that of an image's config, which is all that Docker's classic store goes by
 */
public record Material(Base source, @Nullable Platform platform, String digest, boolean imageId) {

    public static Material download(Download download, String digest) {
        return new Material(download, null, digest, false);
    }

    public static Material checkout(Git git, String commit) {
        return new Material(git, null, (commit.length() == 40 ? "sha1:" : "sha256:") + commit, false);
    }
}
