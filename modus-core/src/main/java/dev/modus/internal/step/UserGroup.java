package dev.modus.internal.step;

import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/**
 * The text {@code user} or {@code user:group} of {@code chown}, {@code set_user} and {@code in_user}. Each part is a name
 * or a number.
 *
 * @param group null when none is written
 */
public record UserGroup(String user, @Nullable String group) {
    /** Reads the text. An empty user is root, as in an image's config. */
    public static UserGroup parse(String text) {
        String[] parts = text.split(":", 2);
        return new UserGroup(
                parts[0].isEmpty() ? "root" : parts[0], parts.length < 2 || parts[1].isEmpty() ? null : parts[1]);
    }

    /** The id that a user's or a group's name has in every image; empty when only the image's files can tell. */
    public static OptionalLong fixedId(String name) {
        if (name.equals("root")) {
            return OptionalLong.of(0);
        }
        return isNumber(name) ? OptionalLong.of(Long.parseLong(name)) : OptionalLong.empty();
    }

    public static boolean isNumber(String name) {
        return name.matches("[0-9]{1,10}");
    }

    /** Whether no part is a name. */
    public boolean isNumeric() {
        return isNumber(user) && (group == null || isNumber(group));
    }

    /** Whether this is root in root's group. */
    public boolean isRoot() {
        return fixedId(user).orElse(-1) == 0 && (group == null || fixedId(group).orElse(-1) == 0);
    }

    /** The group of copied files. As in {@code COPY}, a lone number is the group too. Null means the user's own group. */
    public @Nullable String groupOfCopies() {
        return group == null && isNumber(user) ? user : group;
    }
}
