package dev.modus.cli.flags;

import dev.modus.internal.util.Text;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.ParameterException;

/**
 * Parses option values, and turns a parser's {@link IllegalArgumentException} into a usage error that names the option.
 */
final class Values {
    private Values() {}

    static <T> T parse(CommandSpec command, String option, String value, Function<String, T> parser) {
        try {
            return parser.apply(value);
        } catch (IllegalArgumentException e) {
            throw new ParameterException(command.commandLine(), option + ": " + e.getMessage(), e);
        }
    }

    static <T> List<T> parseEach(CommandSpec command, String option, List<String> values, Function<String, T> parser) {
        List<T> parsed = new ArrayList<>();
        for (String value : values) {
            parsed.add(parse(command, option, value, parser));
        }
        return parsed;
    }

    /** Parses the values of a repeatable option that each give a name, and refuses a name that comes twice. */
    static <T> Map<String, T> byName(
            CommandSpec command, String option, List<String> values, Function<String, Map.Entry<String, T>> parser) {
        Map<String, T> all = new HashMap<>();
        for (Map.Entry<String, T> entry : parseEach(command, option, values, parser)) {
            if (all.put(entry.getKey(), entry.getValue()) != null) {
                throw new ParameterException(
                        command.commandLine(), option + ": " + Text.quote(entry.getKey()) + " is given twice");
            }
        }
        return all;
    }

    /** Returns the constant whose name, in lower case, is the text. */
    static <E extends Enum<E>> E choice(String text, E[] choices) {
        List<String> names = new ArrayList<>();
        for (E choice : choices) {
            names.add(choice.name().toLowerCase(Locale.ROOT));
        }
        if (!names.contains(text)) {
            throw new IllegalArgumentException(Text.quote(text) + " is not one of " + String.join(", ", names));
        }
        return choices[names.indexOf(text)];
    }

    static int positive(String text) {
        try {
            int number = Integer.parseInt(text);
            if (number > 0) {
                return number;
            }
        } catch (NumberFormatException e) {
            // The error below covers this case as well as a number that is too small.
        }
        throw new IllegalArgumentException(Text.quote(text) + " is no whole number from 1 up");
    }

    /** Parses a path and expands a leading {@code ~}, which a shell does not do in the middle of an argument. */
    static Path path(String text) {
        if (text.isEmpty()) {
            throw new IllegalArgumentException("the path is empty");
        }
        return text.startsWith("~/")
                ? Path.of(System.getenv().getOrDefault("HOME", System.getProperty("user.home")), text.substring(2))
                : Path.of(text);
    }

    /** Reads {@code KEY=VALUE}. As with Docker, a lone key has an empty value. */
    static Map.Entry<String, String> keyAndValue(String text) {
        String[] parts = text.split("=", 2);
        if (parts[0].isEmpty()) {
            throw new IllegalArgumentException(Text.quote(text) + " has no key; write KEY=VALUE");
        }
        return Map.entry(parts[0], parts.length > 1 ? parts[1] : "");
    }

    /** Reads {@code KEY=VALUE}, which buildx lets start with the place of the annotation. */
    static Map.Entry<String, String> annotation(String text) {
        Map.Entry<String, String> annotation = keyAndValue(text.replaceFirst("^manifest:", ""));
        if (annotation.getKey().matches("(?s)(index|manifest)[^:]*:.*")) {
            throw new IllegalArgumentException(
                    "Modus annotates the manifest of every platform, and nothing else; write KEY=VALUE");
        }
        return annotation;
    }
}
