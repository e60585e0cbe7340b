package dev.modus.cli.flags;

import dev.modus.build.ContainerOptions.Volume;
import dev.modus.internal.util.ImagePaths;
import dev.modus.internal.util.Text;
import java.util.List;

/** Reads a value of {@code docker run --volume}. */
final class VolumeSyntax {
    /** A mount takes at most one option of each group. */
    private static final List<List<String>> OPTION_GROUPS = List.of(
            List.of("ro", "rw"),
            List.of("z", "Z"),
            List.of("nocopy"),
            List.of("shared", "slave", "private", "rshared", "rslave", "rprivate"),
            List.of("consistent", "cached", "delegated"));

    private VolumeSyntax() {}

    static Volume parse(String text) {
        List<String> parts = List.of(text.split(":", -1));
        if (parts.size() > 3 || parts.contains("")) {
            throw new IllegalArgumentException(Text.quote(text) + " is not [SOURCE:]TARGET[:OPTIONS]");
        } else if (parts.size() == 1) {
            return new Volume("", target(text), List.of());
        }
        return new Volume(
                source(parts.get(0)), target(parts.get(1)), parts.size() == 2 ? List.of() : options(parts.get(2)));
    }

    private static String source(String text) {
        if (text.startsWith("/") || text.matches("[a-zA-Z0-9][a-zA-Z0-9_.-]+")) {
            return text;
        } else if (text.startsWith(".") || text.startsWith("~/")) {
            return Values.path(text).toAbsolutePath().normalize().toString();
        }
        throw new IllegalArgumentException(
                Text.quote(text) + " is no name for a volume; for a path, write " + Text.quote("./" + text));
    }

    private static String target(String text) {
        if (!text.startsWith("/") || ImagePaths.clean(text).equals("/")) {
            throw new IllegalArgumentException("the target " + Text.quote(text) + " is no absolute path below /");
        }
        return ImagePaths.clean(text);
    }

    private static List<String> options(String text) {
        List<String> options = List.of(text.split(",", -1));
        List<String> known = OPTION_GROUPS.stream().flatMap(List::stream).toList();
        for (String option : options) {
            if (!known.contains(option)) {
                throw new IllegalArgumentException(
                        "the option " + Text.quote(option) + " is not one of " + String.join(", ", known));
            }
        }
        for (List<String> group : OPTION_GROUPS) {
            List<String> given = options.stream().filter(group::contains).toList();
            if (given.size() > 1) {
                throw new IllegalArgumentException("give only one of the options " + String.join(" and ", given));
            }
        }
        return options;
    }
}
