package dev.modus.internal.step;

import java.util.regex.Pattern;

/** What the ref of a {@code git} step can be. */
public final class GitRefs {
    private static final Pattern COMMIT = Pattern.compile("[0-9a-f]{40}|[0-9a-f]{64}");

    private GitRefs() {}

    /** Whether a ref is a whole commit id, of SHA-1 or SHA-256. Unlike a branch or a tag, it cannot move. */
    public static boolean isCommit(String ref) {
        return COMMIT.matcher(ref).matches();
    }
}
