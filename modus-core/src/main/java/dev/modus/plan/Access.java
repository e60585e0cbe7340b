package dev.modus.plan;

import org.jspecify.annotations.Nullable;

/**
 * The owner and the mode that {@code chown} and {@code chmod} give to new files.
 *
 * @param owner {@code user} or {@code user:group}, by name or number
 * @param mode octal digits with no leading zero, or a symbolic mode such as {@code u+x}
 */
public record Access(@Nullable String owner, @Nullable String mode) {
    /** Neither operator applies. */
    public static final Access DEFAULT = new Access(null, null);

    /** The permission bits, if the mode is in octal. */
    public @Nullable Integer octalMode() {
        return mode != null && Character.isDigit(mode.charAt(0)) ? Integer.valueOf(mode, 8) : null;
    }

    /** The mode, if it is symbolic. */
    public @Nullable String symbolicMode() {
        return octalMode() == null ? mode : null;
    }
}
