package dev.modus.internal.step;

import dev.modus.internal.util.Text;
import dev.modus.plan.Mount;
import dev.modus.plan.MountOptions;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads the list of options that a mount's operator takes, such as {@code ["sharing=locked", "id=apt"]}. */
public final class MountParser {
    private static final Pattern SIZE = Pattern.compile("(?i)(\\d{1,15}(?:\\.\\d{1,6})?) ?([kmgt]?)i?b?");

    private final Map<String, String> given = new HashMap<>();

    private MountParser() {}

    /**
     * The mount with these options.
     *
     * @throws IllegalArgumentException with a message for the user
     */
    public static Mount withOptions(Mount mount, List<String> options) {
        MountParser parser = new MountParser();
        options.forEach(option -> parser.read(mount.kind(), option));
        return new Mount(
                mount.kind(),
                parser.given.getOrDefault("id", mount.source()),
                parser.given.getOrDefault("target", mount.target()),
                mount.image(),
                parser.options());
    }

    private static List<String> namesFor(Mount.Kind kind) {
        return switch (kind) {
            case CACHE -> List.of("id", "sharing", "uid", "gid", "mode", "ro");
            case SECRET -> List.of("required", "uid", "gid", "mode");
            case SSH -> List.of("id", "target", "required", "uid", "gid", "mode");
            case SECRET_ENV -> List.of("required");
            case TMPFS -> List.of("size", "ro");
            case BIND -> List.of("ro", "rw");
        };
    }

    private void read(Mount.Kind kind, String option) {
        String[] parts = option.split("=", 2);
        String name = parts[0].equals("readonly") ? "ro" : parts[0];
        if (!namesFor(kind).contains(name)) {
            throw new IllegalArgumentException(Text.quote(option) + " is no option of `" + kind.operator()
                    + "`, which takes " + String.join(", ", namesFor(kind)));
        } else if (parts.length < 2 && !List.of("ro", "rw", "required").contains(name)) {
            throw new IllegalArgumentException("the option " + name + " needs a value, as in \"" + name + "=...\"");
        } else if (given.put(name, parts.length < 2 ? "true" : parts[1]) != null) {
            throw new IllegalArgumentException("the option " + name + " is given twice");
        }
    }

    private MountOptions options() {
        if (given.containsKey("ro") && given.containsKey("rw")) {
            throw new IllegalArgumentException("give only one of the options ro and rw");
        }
        String sharing = matching("sharing", "shared|private|locked", "shared, private or locked");
        String mode = matching("mode", "0*[0-7]{1,4}", "an octal mode, such as 0755");
        return new MountOptions(
                sharing == null
                        ? MountOptions.Sharing.SHARED
                        : MountOptions.Sharing.valueOf(sharing.toUpperCase(Locale.ROOT)),
                id("uid"),
                id("gid"),
                mode == null ? null : Integer.valueOf(mode, 8),
                size(),
                !flag("required", true),
                flag("ro", false) || !flag("rw", true));
    }

    private @Nullable Long id(String name) {
        String number = matching(name, "\\d{1,10}", "a number");
        if (number != null && Long.parseLong(number) > Integer.MAX_VALUE) {
            throw new IllegalArgumentException("the option " + name + " must be at most " + Integer.MAX_VALUE);
        }
        return number == null ? null : Long.valueOf(number);
    }

    private boolean flag(String name, boolean otherwise) {
        String value = matching(name, "true|false", "true or false");
        return value == null ? otherwise : Boolean.parseBoolean(value);
    }

    private @Nullable Long size() {
        Matcher size =
                SIZE.matcher(Objects.requireNonNullElse(matching("size", SIZE.pattern(), "a size, such as 64m"), ""));
        if (!size.matches()) {
            return null;
        }
        int power = size.group(2).isEmpty() ? 0 : "kmgt".indexOf(size.group(2).toLowerCase(Locale.ROOT)) + 1;
        return (long) Math.scalb(Double.parseDouble(size.group(1)), 10 * power);
    }

    private @Nullable String matching(String name, String regex, String expected) {
        String value = given.get(name);
        if (value != null && !value.matches(regex)) {
            throw new IllegalArgumentException(
                    "the option " + name + " must be " + expected + ", not " + Text.quote(value));
        }
        return value;
    }
}
