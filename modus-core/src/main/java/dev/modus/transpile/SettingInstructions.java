package dev.modus.transpile;

import static dev.modus.transpile.Quoting.word;

import dev.modus.internal.util.Text;
import dev.modus.plan.Healthcheck;
import dev.modus.plan.Setting;
import dev.modus.source.Diagnostic;
import dev.modus.source.Span;
import java.util.List;
import java.util.function.Consumer;

/** The instruction for each change to the config. */
final class SettingInstructions {
    private SettingInstructions() {}

    static String instruction(Setting setting, Span place, Consumer<Diagnostic> warnings) {
        List<String> values = setting.values();
        return switch (setting.kind()) {
            case ENV, LABEL -> {
                if (values.get(0).contains("=")) {
                    throw Quoting.unsupported(place, "a key with `=` in it");
                }
                yield setting.kind() + " " + word(values.get(0), place) + "=" + word(values.get(1), place);
            }
            case APPEND_PATH -> "ENV PATH=\"$PATH:" + Quoting.inQuotes(values.get(0), place) + "\"";
            case PREPEND_PATH -> "ENV PATH=\"" + Quoting.inQuotes(values.get(0), place) + "${PATH:+:$PATH}\"";
            case WORKDIR -> "WORKDIR " + word(values.get(0).isEmpty() ? "." : values.get(0), place);
            case USER, EXPOSE, STOPSIGNAL -> setting.kind() + " " + word(values.get(0), place);
            case ENTRYPOINT, CMD, SHELL -> setting.kind() + " " + Quoting.json(values);
            case INHERIT_SHELL, ANNOTATION, SHELL_CMD, SHELL_ENTRYPOINT, CLEAR_CMD, CLEAR_ENTRYPOINT, ONBUILD, AUTHOR ->
                throw Quoting.unsupported(place, setting.toString());
            case VOLUME -> "VOLUME " + Quoting.paths(values);
            case HEALTHCHECK -> healthcheck(setting, place, warnings);
        };
    }

    private static String healthcheck(Setting setting, Span place, Consumer<Diagnostic> warnings) {
        StringBuilder text = new StringBuilder("HEALTHCHECK ");
        for (String option : setting.options()) {
            text.append("--").append(option).append(' ');
            if (option.startsWith("start-interval=")) {
                warnings.accept(Diagnostic.warning(place, "in a Dockerfile, start-interval needs Docker 25 or later"));
            }
        }
        List<String> test = Healthcheck.of(setting).test();
        if (test.get(0).equals("NONE")) {
            return text + "NONE";
        } else if (test.get(0).equals("CMD")) {
            return text + "CMD " + Quoting.json(test.subList(1, test.size()));
        } else if (!Quoting.fitsShellForm(test.get(1))) {
            throw Quoting.unsupported(place, "the healthcheck script " + Text.quote(test.get(1)));
        }
        return text + "CMD " + test.get(1);
    }
}
