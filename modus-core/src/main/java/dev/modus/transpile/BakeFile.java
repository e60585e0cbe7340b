package dev.modus.transpile;

import dev.modus.plan.Image;
import dev.modus.plan.Platform;
import dev.modus.plan.Setting;
import dev.modus.plan.Step;
import dev.modus.source.Diagnostic;
import dev.modus.source.ModusException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * A file for {@code docker buildx bake} that builds and tags every answer of a Dockerfile.
 *
 * @param context as seen from where bake will run
 * @param path where the Dockerfile is, as seen from the context; null to put its text in the bake file
 * @param platform null for the builder's own
 * @param contexts for each named context, a folder as seen from where bake will run, or {@code docker-image://REFERENCE}
 */
public record BakeFile(
        Dockerfile dockerfile,
        String context,
        @Nullable String path,
        @Nullable Platform platform,
        Map<String, String> contexts) {
    public BakeFile {
        contexts = Map.copyOf(contexts);
    }

    /** A bake file that gives no named contexts. */
    public BakeFile(Dockerfile dockerfile, String context, @Nullable String path, @Nullable Platform platform) {
        this(dockerfile, context, path, platform, Map.of());
    }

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
        if (target.image().hasFingerprintInTags()) {
            throw new ModusException(Diagnostic.error(
                            null,
                            "a bake file cannot hold " + Image.FINGERPRINT_VARIABLE + " in a tag of "
                                    + target.image().literal())
                    .withHelp("only `modus build` knows the fingerprint; use another tag here"));
        }
        attributes.put("tags", Quoting.json(target.image().tags()));
        if (platform != null) {
            attributes.put("platforms", Quoting.json(List.of(platform.toString())));
        }
        if (!contexts.isEmpty()) {
            attributes.put(
                    "contexts",
                    new TreeMap<>(contexts)
                            .entrySet().stream()
                                    .map(named -> string(named.getKey()) + ": " + string(named.getValue()))
                                    .collect(Collectors.joining(", ", "{", "}")));
        }
        List<String> annotations = annotations(target.image().step());
        if (!annotations.isEmpty()) {
            attributes.put("annotations", "[" + String.join(", ", annotations) + "]");
        }
        List<String> lines = new ArrayList<>();
        attributes.forEach((name, value) -> lines.add(format.formatted(name, value)));
        return String.join(separator, lines);
    }

    /** The quoted annotations of the image that a step ends. The last value of a key counts. */
    private static List<String> annotations(Step last) {
        Map<String, String> all = new TreeMap<>();
        for (Step step = last; step != null; step = step.parent()) {
            if (step.action() instanceof Setting setting && setting.kind() == Setting.Kind.ANNOTATION) {
                all.putIfAbsent(setting.values().get(0), string("manifest:" + String.join("=", setting.values())));
            }
        }
        return List.copyOf(all.values());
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
