package dev.modus.plan;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * The options of a {@link Mount}, as {@code RUN --mount} has them. A null number has Docker's default.
 *
 * @param size the most bytes that a tmpfs holds
 * @param optional whether the run goes ahead without a secret or an agent that was not given
 */
public record MountOptions(
        Sharing sharing,
        @Nullable Long uid,
        @Nullable Long gid,
        @Nullable Integer mode,
        @Nullable Long size,
        boolean optional,
        boolean readOnly) {
    public static final MountOptions DEFAULT = new MountOptions(Sharing.SHARED, null, null, null, null, false, false);

    /** What happens when two runs want one cache at the same time. */
    public enum Sharing {
        /** Both use it. */
        SHARED,
        /** The second gets a cache of its own. */
        PRIVATE,
        /** The second waits. */
        LOCKED
    }

    /** Those that differ from the defaults, as a Modusfile writes them: {@code sharing=locked}. */
    public List<String> words() {
        List<String> words = new ArrayList<>();
        add(words, "sharing", sharing == Sharing.SHARED ? null : sharing.name().toLowerCase(Locale.ROOT));
        add(words, "uid", uid);
        add(words, "gid", gid);
        add(words, "mode", mode == null ? null : "0" + Integer.toOctalString(mode));
        add(words, "size", size);
        add(words, "required", optional ? "false" : null);
        if (readOnly) {
            words.add("ro");
        }
        return words;
    }

    private static void add(List<String> words, String name, @Nullable Object value) {
        if (value != null) {
            words.add(name + "=" + value);
        }
    }
}
