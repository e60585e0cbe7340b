package dev.modus.plan;

import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The owner and the mode that {@code chown} and {@code chmod} give to new files.
 *
 * @param owner {@code user} or {@code user:group}, by name or number
 * @param mode octal digits with no leading zero, or a symbolic mode such as {@code u+x}
 * @param onParents whether the directories that the step makes on the way to the files get an octal mode too, as they do
 *     from Docker 28. Otherwise they get 755.
 */
public record Access(@Nullable String owner, @Nullable String mode, boolean onParents) {
    /** Neither operator applies. */
    public static final Access DEFAULT = new Access(null, null);

    /** An owner and a mode that leave new parent directories at 755. */
    public Access(@Nullable String owner, @Nullable String mode) {
        this(owner, mode, false);
    }

    /** The permission bits of the directories that the step makes on the way to the files. */
    public int parentMode() {
        // The engine's umask applies.
        return Objects.requireNonNullElse(onParents ? octalMode() : null, 0755) & 0755;
    }

    /** The permission bits, if the mode is in octal. */
    public @Nullable Integer octalMode() {
        return mode != null && Character.isDigit(mode.charAt(0)) ? Integer.valueOf(mode, 8) : null;
    }

    /** The mode, if it is symbolic. */
    public @Nullable String symbolicMode() {
        return octalMode() == null ? mode : null;
    }
}
