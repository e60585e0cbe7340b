package dev.modus.internal.image.config;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.modus.internal.image.oci.Json;
import dev.modus.internal.step.Ports;
import dev.modus.internal.step.RunDefaults;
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
            case WORKDIR -> after.put("WorkingDir", newWorkdir(before, values.get(0)));
            case STOPSIGNAL -> after.put("StopSignal", values.get(0));
            case ENTRYPOINT -> after.putNull("Cmd").set("Entrypoint", Json.array(values));
            case CMD -> after.set("Cmd", Json.array(values));
            case SHELL_ENTRYPOINT -> after.putNull("Cmd").set("Entrypoint", inShell(before, values.get(0)));
            case SHELL_CMD -> after.set("Cmd", inShell(before, values.get(0)));
            case CLEAR_ENTRYPOINT -> after.remove(List.of("Entrypoint", "Cmd"));
            case CLEAR_CMD -> after.remove(List.of("Cmd"));
            case ONBUILD ->
                after.set(
                        "OnBuild",
                        Json.array(Json.strings(before.path("OnBuild"))).add(values.get(0)));
            // These change other parts of the image; see ImageConfig.
            case INHERIT_SHELL, ANNOTATION, AUTHOR -> before;
            case SHELL -> after.set("Shell", Json.array(values));
            case HEALTHCHECK -> after.set("Healthcheck", healthcheck(Healthcheck.of(setting)));
            case LABEL -> {
                ownCopy(after, "Labels").put(values.get(0), values.get(1));
                yield after;
            }
            case EXPOSE ->
                addKeys(
                        after,
                        "ExposedPorts",
                        values.stream()
                                .flatMap(ports -> Ports.expand(ports).stream())
                                .toList());
            case VOLUME -> addKeys(after, "Volumes", values);
        };
    }

    static ObjectNode withPath(ObjectNode settings) {
        return path(settings).isPresent()
                ? settings
                : setVariable(Json.object().setAll(settings), "PATH", DEFAULT_PATH);
    }

    /** The config's own shell, or the default one. */
    static List<String> shell(ObjectNode settings) {
        List<String> shell = Json.strings(settings.path("Shell"));
        return shell.isEmpty() ? RunDefaults.DEFAULT_SHELL : shell;
    }

    private static ArrayNode inShell(ObjectNode settings, String command) {
        return Json.array(shell(settings)).add(command);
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

    /** As with {@code WORKDIR}, an absolute path stays as it is written, a relative one is cleaned, and an empty one changes nothing. */
    private static String newWorkdir(ObjectNode before, String written) {
        String wanted = written.isEmpty() ? before.path("WorkingDir").asText("") : written;
        return wanted.startsWith("/") ? wanted : ImagePaths.resolve(workdir(before), wanted);
    }
}
