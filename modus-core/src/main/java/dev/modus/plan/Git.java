package dev.modus.plan;

import dev.modus.internal.lang.builtin.Kind;
import dev.modus.internal.util.Text;
import java.util.List;

/**
 * An image that holds a checkout of a git repository, in {@code /}.
 *
 * @param url it may hold credentials, so show {@link #args()} to people
 * @param ref a branch, a tag or a commit; empty for the default branch
 * @param keepGitDir whether the image holds {@code .git} too
 */
public record Git(String url, String ref, boolean keepGitDir) implements Base {
    /** The URL, with credentials masked, and the ref. */
    public List<String> args() {
        return List.of(Text.withoutCredentials(url), ref);
    }

    @Override
    public Kind kind() {
        return Kind.GIT;
    }

    @Override
    public String toString() {
        return Text.literal("git", args());
    }
}
