package dev.modus.transpile;

import dev.modus.plan.Platform;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * A file for {@code docker buildx bake} that builds and tags every answer of a Dockerfile.
 *
 * @param context as seen from where bake will run
 * @param path where the Dockerfile is, as seen from the context; null to put its text in the bake file
 * @param platform null for the builder's own
 */
public record BakeFile(
        Dockerfile dockerfile,
        String context,
        @Nullable String path,
        @Nullable Platform platform) {
    public String json() {
        String targets = dockerfile.targets().stream()
                .map(target -> "    " + string(target.name()) + ": {\n" + attributes(target, "      \"%s\": %s", ",\n")
                        + "\n    }")
                .collect(Collectors.joining(",\n"));
        return "{\n  \"group\": {\"default\": {\"targets\": " + names() + "}},\n  \"target\": {\n" + targets
                + "\n  }\n}\n";
    }

    public String hcl() {
        return dockerfile.targets().stream()
                .map(target ->
                        "\ntarget " + string(target.name()) + " {\n" + attributes(target, "  %s = %s", "\n") + "\n}\n")
                .collect(Collectors.joining("", "group \"default\" {\n  targets = " + names() + "\n}\n", ""));
    }

    private String attributes(Dockerfile.Target target, String format, String separator) {
        Map<String, String> attributes = new LinkedHashMap<>();
        attributes.put("context", string(context));
        attributes.put(
                path == null ? "dockerfile-inline" : "dockerfile", string(path == null ? dockerfile.text() : path));
        attributes.put("target", string(target.name()));
        attributes.put("tags", Quoting.json(target.image().tags()));
        if (platform != null) {
            attributes.put("platforms", Quoting.json(List.of(platform.toString())));
        }
        List<String> lines = new ArrayList<>();
        attributes.forEach((name, value) -> lines.add(format.formatted(name, value)));
        return String.join(separator, lines);
    }

    private String names() {
        return Quoting.json(
                dockerfile.targets().stream().map(Dockerfile.Target::name).toList());
    }

    /** Bake reads every string as a template, in JSON too. HCL lacks JSON's escapes for a backspace and a form feed. */
    private static String string(String text) {
        StringBuilder out = new StringBuilder("\"");
        text.replace("${", "$${")
                .replace("%{", "%%{")
                .codePoints()
                .forEach(c -> out.append(
                        c == '\b' || c == '\f' ? "\\u%04x".formatted(c) : Quoting.inJson(Character.toString(c))));
        return out.append('"').toString();
    }
}
