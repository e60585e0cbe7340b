package dev.modus.internal.image.config;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.modus.internal.image.oci.Json;
import dev.modus.internal.step.Ports;
import dev.modus.internal.step.Variables;
import dev.modus.internal.util.ImagePaths;
import dev.modus.plan.Healthcheck;
import dev.modus.plan.Setting;
import java.util.List;
import java.util.Optional;
import java.util.TreeMap;

/** What each {@link Setting} does to the {@code config} object of an image. The object given is never changed. */
final class ConfigChanges {
    private static final String DEFAULT_PATH = "/usr/local/sbin:/usr/local/bin:/usr/sbin:/usr/bin:/sbin:/bin";

    private ConfigChanges() {}

    static ObjectNode apply(Setting setting, ObjectNode before) {
        ObjectNode after = Json.object().setAll(before);
        List<String> values = setting.values();
        return switch (setting.kind()) {
            case ENV -> setVariable(after, values.get(0), values.get(1));
            case APPEND_PATH -> setVariable(after, "PATH", appended(path(before).orElse(""), values.get(0)));
            case PREPEND_PATH ->
                setVariable(after, "PATH", prepended(path(before).orElse(""), values.get(0)));
            case USER -> after.put("User", values.get(0));
            case WORKDIR -> after.put("WorkingDir", ImagePaths.resolve(workdir(before), values.get(0)));
            case STOPSIGNAL -> after.put("StopSignal", values.get(0));
            case ENTRYPOINT -> after.putNull("Cmd").set("Entrypoint", Json.array(values));
            case CMD -> after.set("Cmd", Json.array(values));
            case SHELL -> after.set("Shell", Json.array(values));
            case HEALTHCHECK -> after.set("Healthcheck", healthcheck(Healthcheck.of(setting)));
            case LABEL -> {
                ownCopy(after, "Labels").put(values.get(0), values.get(1));
                yield after;
            }
            case EXPOSE -> addKeys(after, "ExposedPorts", Ports.expand(values.get(0)));
            case VOLUME -> addKeys(after, "Volumes", values);
        };
    }

    static ObjectNode withPath(ObjectNode settings) {
        return path(settings).isPresent()
                ? settings
                : setVariable(Json.object().setAll(settings), "PATH", DEFAULT_PATH);
    }

    static String workdir(ObjectNode settings) {
        return ImagePaths.resolve("/", settings.path("WorkingDir").asText(""));
    }

    private static Optional<String> path(ObjectNode settings) {
        return Json.strings(settings.path("Env")).stream()
                .filter(variable -> variable.startsWith("PATH="))
                .map(variable -> variable.substring("PATH=".length()))
                .reduce((earlier, later) -> later);
    }

    /** An empty item in PATH would mean the working directory. */
    private static String appended(String path, String directory) {
        return path.isEmpty() ? directory : path + ":" + directory;
    }

    private static String prepended(String path, String directory) {
        return path.isEmpty() ? directory : directory + ":" + path;
    }

    private static ObjectNode setVariable(ObjectNode settings, String name, String value) {
        List<String> variables = Json.strings(settings.path("Env"));
        Variables.put(variables, name, value);
        return settings.set("Env", Json.array(variables));
    }

    private static ObjectNode addKeys(ObjectNode settings, String set, List<String> keys) {
        keys.forEach(ownCopy(settings, set)::putObject);
        return settings;
    }

    private static ObjectNode ownCopy(ObjectNode settings, String member) {
        ObjectNode copy = Json.object();
        if (settings.path(member) instanceof ObjectNode shared) {
            copy.setAll(shared);
        }
        settings.set(member, copy);
        return copy;
    }

    private static ObjectNode healthcheck(Healthcheck check) {
        ObjectNode json = Json.object().set("Test", Json.array(check.test()));
        new TreeMap<>(check.numbers()).forEach(json::put);
        return json;
    }
}
