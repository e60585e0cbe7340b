package dev.modus.plan;

import dev.modus.internal.util.Text;
import java.util.List;
import java.util.Locale;

/**
 * A change to the image's config, which adds no layer. The planner has checked the values.
 *
 * @param values the operator's arguments as written; for a kind that {@link Kind#takesList takes a list}, its items
 * @param options a healthcheck's second list, which {@link Healthcheck} reads; otherwise empty
 */
public record Setting(Kind kind, List<String> values, List<String> options) implements Action {
    /** Which part of the config changes. */
    public enum Kind {
        ENV,
        LABEL,
        USER,
        WORKDIR,
        ENTRYPOINT,
        CMD,
        APPEND_PATH,
        EXPOSE,
        VOLUME,
        STOPSIGNAL,
        HEALTHCHECK,
        SHELL,
        PREPEND_PATH,
        INHERIT_SHELL,
        ANNOTATION,
        SHELL_CMD,
        SHELL_ENTRYPOINT,
        CLEAR_CMD,
        CLEAR_ENTRYPOINT,
        ONBUILD,
        AUTHOR;

        /** The operator's name in a Modusfile. */
        public String operator() {
            String name = name().toLowerCase(Locale.ROOT);
            return name.endsWith("_path") || name.startsWith("clear_") || this == INHERIT_SHELL ? name : "set_" + name;
        }

        /** Whether the operator's first argument is a list. */
        public boolean takesList() {
            return switch (this) {
                case ENTRYPOINT, CMD, HEALTHCHECK, SHELL -> true;
                case ENV,
                        LABEL,
                        USER,
                        WORKDIR,
                        APPEND_PATH,
                        PREPEND_PATH,
                        EXPOSE,
                        VOLUME,
                        STOPSIGNAL,
                        INHERIT_SHELL,
                        ANNOTATION,
                        SHELL_CMD,
                        SHELL_ENTRYPOINT,
                        CLEAR_CMD,
                        CLEAR_ENTRYPOINT,
                        ONBUILD,
                        AUTHOR -> false;
            };
        }
    }

    public Setting {
        values = List.copyOf(values);
        options = List.copyOf(options);
    }

    @Override
    public Type type() {
        return Type.SETTING;
    }

    @Override
    public String toString() {
        if (!kind.takesList()) {
            return Text.literal(kind.operator(), values);
        }
        return kind.operator() + "(" + Text.list(values) + (options.isEmpty() ? "" : ", " + Text.list(options)) + ")";
    }
}
