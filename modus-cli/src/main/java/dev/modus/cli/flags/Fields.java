package dev.modus.cli.flags;

import dev.modus.internal.util.Text;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A value of the form {@code key=value,key=value}, as buildx takes them. Double quotes protect a comma. */
final class Fields {
    private final Map<String, String> values = new HashMap<>();

    /** Parses the text. No error message repeats a value, because it might be a secret typed in the wrong place. */
    Fields(String text, String... known) {
        for (String field : split(text)) {
            int equals = field.indexOf('=');
            if (equals < 0) {
                throw new IllegalArgumentException(
                        "each field has the form key=value; the keys are " + String.join(", ", known));
            }
            String key = field.substring(0, equals).strip();
            if (!List.of(known).contains(key)) {
                throw new IllegalArgumentException(
                        "there is no key " + Text.quote(key) + "; the keys are " + String.join(", ", known));
            } else if (values.put(key, field.substring(equals + 1)) != null) {
                throw new IllegalArgumentException(key + " is given twice");
            }
        }
    }

    /** Reads one field, such as a type that decides which other keys there are. */
    static String peek(String text, String key, String otherwise) {
        return split(text).stream()
                .map(field -> field.split("=", 2))
                .filter(pair -> pair.length == 2 && pair[0].strip().equals(key))
                .map(pair -> pair[1])
                .findFirst()
                .orElse(otherwise);
    }

    @Nullable
    String take(String key) {
        return values.remove(key);
    }

    String take(String key, String otherwise) {
        String value = take(key);
        return value == null ? otherwise : value;
    }

    String require(String key) {
        String value = take(key, "");
        if (value.isEmpty()) {
            throw new IllegalArgumentException(key + "=... is missing");
        }
        return value;
    }

    /** The fields that were not taken. */
    Map<String, String> rest() {
        return Map.copyOf(values);
    }

    /** Refuses any field that the caller did not read, since it would have no effect. */
    void finish() {
        if (!values.isEmpty()) {
            throw new IllegalArgumentException(
                    String.join(" and ", values.keySet()) + " cannot be combined with the other fields");
        }
    }

    private static List<String> split(String text) {
        List<String> fields = new ArrayList<>();
        StringBuilder field = new StringBuilder();
        boolean quoted = false;
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            if (c == '"') {
                quoted = !quoted;
            } else if (c == ',' && !quoted) {
                fields.add(field.toString());
                field.setLength(0);
            } else {
                field.append(c);
            }
        }
        if (quoted) {
            throw new IllegalArgumentException("a double quote is not closed");
        }
        fields.add(field.toString());
        return fields;
    }
}
