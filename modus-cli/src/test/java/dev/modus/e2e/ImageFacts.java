package dev.modus.e2e;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.modus.plan.Image;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;

/** An image as lines of text, so that two images can be compared: one line for each file and each setting. */
final class ImageFacts {
    /** The start of the line that counts the layers. */
    static final String LAYERS = "layers ";

    /** A runtime leaves the first three in an image that lacks them. What is in {@code .git} varies with the version. */
    private static final String IGNORED_PATHS = "/dev|/proc|/sys|.*/\\.git/(?!HEAD$|shallow$).*";

    /** What a container has if its image does not say. Dockerfiles spell it out, and Modus need not. */
    private static final Set<String> DEFAULTS =
            Set.of("Env PATH=/usr/local/sbin:/usr/local/bin:/usr/sbin:/usr/bin:/sbin:/bin", "WorkingDir \"/\"");

    private static final Set<String> EMPTY = Set.of("null", "false", "\"\"", "[]", "{}");

    private ImageFacts() {}

    static List<String> of(ImageContent image) {
        JsonNode json = image.json();
        List<String> lines = new ArrayList<>();
        lines.add("platform " + json.path("architecture").asText() + " "
                + json.path("variant").asText());
        lines.add("author " + json.path("author").asText());
        lines.add(LAYERS + image.layerCount());
        image.files().forEach((path, entry) -> {
            if (!path.matches(IGNORED_PATHS)) {
                lines.add(path + " " + entry);
            }
        });
        ObjectNode config = image.config().deepCopy();
        config.path("Env").forEach(variable -> lines.add("Env " + variable.asText()));
        config.path("Labels").properties().stream()
                .filter(label -> !label.getKey().equals(Image.LITERAL_LABEL))
                .forEach(label -> lines.add("Label " + label));
        // ArgsEscaped means something on Windows only.
        config.remove(List.of("Env", "Labels", "ArgsEscaped")).properties().stream()
                .filter(setting -> !EMPTY.contains(setting.getValue().toString()))
                .forEach(setting -> lines.add(setting.getKey() + " " + sorted(setting.getValue())));
        lines.removeAll(DEFAULTS);
        return lines;
    }

    /** The lines that only the expected image has, after a minus, and those that only the other has, after a plus. */
    static List<String> differences(List<String> expected, List<String> actual) {
        return Stream.concat(
                        expected.stream().filter(line -> !actual.contains(line)).map(line -> "- " + line),
                        actual.stream().filter(line -> !expected.contains(line)).map(line -> "+ " + line))
                .toList();
    }

    private static String sorted(JsonNode value) {
        Set<String> members = new TreeSet<>();
        value.properties().forEach(member -> members.add(member.toString()));
        return value.isObject() ? members.toString() : value.toString();
    }
}
