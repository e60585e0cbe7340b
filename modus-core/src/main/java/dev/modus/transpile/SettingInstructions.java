package dev.modus.transpile;

import static dev.modus.transpile.Quoting.word;

import dev.modus.internal.util.Text;
import dev.modus.plan.Healthcheck;
import dev.modus.plan.Setting;
import dev.modus.source.Span;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The instruction for each change to the config. */
final class SettingInstructions {
    private SettingInstructions() {}

    /** Returns no text for a setting that has no instruction. */
    static String instruction(Setting setting, Span place, Syntax syntax) {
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
            case EXPOSE -> expose(values, place);
            case USER, STOPSIGNAL -> setting.kind() + " " + word(values.get(0), place);
            case ENTRYPOINT, CMD, SHELL -> setting.kind() + " " + Quoting.json(values);
            case SHELL_CMD -> "CMD " + restOfLine(setting, place);
            case SHELL_ENTRYPOINT -> "ENTRYPOINT " + restOfLine(setting, place);
            case CLEAR_CMD -> "CMD []";
            case CLEAR_ENTRYPOINT -> "ENTRYPOINT []";
            case ONBUILD -> "ONBUILD " + restOfLine(setting, place);
            case AUTHOR -> "MAINTAINER " + restOfLine(setting, place);
            case INHERIT_SHELL, ANNOTATION -> "";
            case VOLUME -> "VOLUME " + Quoting.paths(values);
            case HEALTHCHECK -> healthcheck(setting, place, syntax);
        };
    }

    /** Docker splits a variable's value into ports only if it stands outside quotes. */
    private static String expose(List<String> values, Span place) {
        String ports = values.stream()
                .flatMap(value -> Stream.of(value.split("\\s+", -1)))
                .filter(port -> !port.isEmpty())
                .map(port -> VariableMarks.write(port, plain -> word(plain, place), same -> same))
                .collect(Collectors.joining(" "));
        return ports.isEmpty() ? "" : "EXPOSE " + ports;
    }

    private static String restOfLine(Setting setting, Span place) {
        if (!Quoting.fitsShellForm(setting.values().get(0))) {
            throw Quoting.unsupported(place, setting.toString());
        }
        return setting.values().get(0);
    }

    private static String healthcheck(Setting setting, Span place, Syntax syntax) {
        StringBuilder text = new StringBuilder("HEALTHCHECK ");
        for (String option : setting.options()) {
            text.append("--").append(option).append(' ');
            if (option.startsWith("start-interval=")) {
                syntax.need(Syntax.Addition.START_INTERVAL, place);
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
