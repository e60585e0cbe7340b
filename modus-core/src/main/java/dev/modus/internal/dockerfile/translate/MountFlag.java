package dev.modus.internal.dockerfile.translate;

import dev.modus.internal.util.Text;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;

/** One {@code --mount} of a {@code RUN}, with its fields expanded and under their first names. */
final class MountFlag {
    /** What is mounted. */
    enum Type {
        BIND,
        CACHE,
        TMPFS,
        SECRET,
        SSH
    }

    private static final Map<String, String> OTHER_NAMES =
            Map.of("src", "source", "dst", "target", "destination", "target", "readonly", "ro", "readwrite", "rw");
    private static final List<String> SWITCHES = List.of("ro", "rw", "required");

    private final InstructionScope scope;
    private final Map<String, Word> fields = new HashMap<>();
    private final Type type;
    private String from = "";

    MountFlag(String flag, InstructionScope scope) {
        this.scope = scope;
        fieldsOf(flag).forEach(this::read);
        String name = has("type") ? constant("type") : "bind";
        this.type = Stream.of(Type.values())
                .filter(each -> each.name().equalsIgnoreCase(name))
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException(
                        Text.quote(name) + " is no type of mount; they are bind, cache, tmpfs, secret and ssh"));
        List<String> allowed = fieldsFor(type);
        // Docker takes these on any mount, and ignores them where they mean nothing.
        fields.keySet().stream()
                .filter(field -> !allowed.contains(field) && !field.matches("type|target|ro|id|env"))
                .sorted()
                .findFirst()
                .ifPresent(field -> {
                    throw new IllegalArgumentException("a " + name + " mount has no field " + Text.quote(field)
                            + "; it takes target, " + String.join(", ", allowed));
                });
    }

    private static List<String> fieldsFor(Type type) {
        return switch (type) {
            case BIND -> List.of("from", "source", "rw");
            case CACHE -> List.of("id", "sharing", "from", "source", "uid", "gid", "mode", "ro");
            case TMPFS -> List.of("size");
            case SECRET -> List.of("id", "source", "env", "required", "uid", "gid", "mode");
            case SSH -> List.of("id", "required", "uid", "gid", "mode");
        };
    }

    /** The flag is a line of CSV, so a field with a comma stands in double quotes. */
    private static List<String> fieldsOf(String flag) {
        List<String> fields = new ArrayList<>();
        int start = 0;
        boolean quoted = false;
        for (int at = 0; at <= flag.length(); at++) {
            if (at == flag.length() || (flag.charAt(at) == ',' && !quoted)) {
                String field = flag.substring(start, at);
                fields.add(
                        field.length() > 1 && field.startsWith("\"") && field.endsWith("\"")
                                ? field.substring(1, field.length() - 1).replace("\"\"", "\"")
                                : field);
                start = at + 1;
            } else {
                quoted ^= flag.charAt(at) == '"';
            }
        }
        return fields;
    }

    private void read(String field) {
        String[] parts = field.split("=", 2);
        String written = parts[0].toLowerCase(Locale.ROOT);
        String name = OTHER_NAMES.getOrDefault(written, written);
        if (parts.length < 2 && !SWITCHES.contains(name)) {
            throw new IllegalArgumentException(Text.quote(field) + " in this mount is not name=value");
        }
        String value = parts.length < 2 ? "true" : parts[1];
        from = name.equals("from") ? value : from;
        fields.put(name, scope.expand(value));
        if (name.equals("rw")) {
            fields.put("ro", Word.of(String.valueOf(!isOn("rw", false))));
            fields.remove("rw");
        }
    }

    Type type() {
        return type;
    }

    /** The image to mount as it is written; empty for none. */
    String from() {
        return from;
    }

    boolean has(String field) {
        return fields.containsKey(field);
    }

    Word get(String field) {
        return fields.getOrDefault(field, Word.EMPTY);
    }

    /** Where to mount it, which by default is the working directory. */
    Word target() {
        if (get("target").equals(Word.of("/"))) {
            throw new IllegalArgumentException("the target of a mount cannot be /");
        }
        return get("target").isEmpty() ? Word.of(".") : get("target");
    }

    /** These fields as the options of an operator, with Docker's defaults where Modus has others. */
    List<Word> options(String... names) {
        List<Word> options = new ArrayList<>();
        for (String name : names) {
            if (name.equals("ro")) {
                options.addAll(isOn("ro", type == Type.BIND) ? List.of(Word.of("ro")) : List.of());
            } else if (name.equals("required")) {
                options.addAll(isOn("required", false) ? List.of() : List.of(Word.of("required=false")));
            } else if (!get(name).isEmpty()) {
                options.add(Word.of(name + "=").plus(optionValue(name)));
            }
        }
        return options;
    }

    private Word optionValue(String name) {
        if (name.equals("id") || name.equals("target")) {
            return get(name);
        }
        Word value = scope.beforeBuild(get(name), "a mount's " + name);
        return value.constant() == null ? value : Word.of(value.sample().toLowerCase(Locale.ROOT));
    }

    private boolean isOn(String field, boolean otherwise) {
        String value = has(field) ? constant(field) : String.valueOf(otherwise);
        if (!value.matches("(?i)1|t|true|0|f|false")) {
            throw new IllegalArgumentException(
                    "a mount's " + field + " must be true or false, not " + Text.quote(value));
        }
        return value.matches("(?i)1|t|true");
    }

    /** A field that decides which calls are made, and so cannot wait for a parameter. */
    private String constant(String field) {
        Word value = scope.beforeBuild(get(field), "a mount's " + field);
        if (value.constant() == null) {
            scope.warnings()
                    .accept("the mount's " + field + " is fixed as " + Text.quote(value.sample())
                            + ", whatever the parameters are");
        }
        return value.sample();
    }
}
