package dev.modus.internal.step;

import dev.modus.internal.util.ImagePaths;
import dev.modus.internal.util.Text;
import dev.modus.plan.Action;
import dev.modus.plan.Copy;
import dev.modus.plan.Healthcheck;
import dev.modus.plan.Layer;
import dev.modus.plan.Mkdir;
import dev.modus.plan.Mount;
import dev.modus.plan.Run;
import dev.modus.plan.Setting;
import dev.modus.plan.Write;
import java.util.List;

/**
 * The rules for the values in an action. The planner checks what is written, and {@link Expansion} checks what variables
 * turn out to hold. Each method throws {@link IllegalArgumentException} with a message for the user.
 */
public final class ActionChecks {
    private ActionChecks() {}

    /** Checks every value that {@code ::expand} may have given, and returns the action. */
    static Action checked(Action action) {
        return switch (action.type()) {
            case BASE -> action;
            case LAYER -> layer((Layer) action);
            case SETTING -> setting((Setting) action);
        };
    }

    private static Layer layer(Layer layer) {
        layer.contextSources().forEach(ActionChecks::contextPath);
        String account = switch (layer.kind()) {
            case RUN -> {
                Run run = (Run) layer;
                run.env().keySet().forEach(ActionChecks::variableName);
                run.sandbox().mounts().forEach(ActionChecks::mount);
                yield run.sandbox().user();
            }
            case COPY -> {
                ((Copy) layer).sources().forEach(source -> nonEmpty("copy", source));
                yield ((Copy) layer).owner();
            }
            case WRITE -> {
                filePath(((Write) layer).path());
                yield ((Write) layer).access().owner();
            }
            case MKDIR -> ((Mkdir) layer).owner();
            case MERGE -> null;
        };
        if (account != null) {
            user(account);
        }
        return layer;
    }

    /** Checks a setting, and returns it. */
    public static Setting setting(Setting setting) {
        List<String> values = setting.values();
        Runnable check = switch (setting.kind()) {
            case ENV -> () -> variableName(values.get(0));
            case LABEL, VOLUME, ANNOTATION, ONBUILD ->
                () -> nonEmpty(setting.kind().operator(), values.get(0));
            case EXPOSE -> () -> values.forEach(Ports::expand);
            case HEALTHCHECK -> () -> Healthcheck.of(setting);
            case SHELL ->
                () -> require(!values.isEmpty(), "a shell needs at least a program, such as [\"/bin/bash\", \"-c\"]");
            case STOPSIGNAL ->
                () -> require(
                        Signals.isSignal(values.get(0)),
                        Text.quote(values.get(0)) + " is no signal; write one like \"SIGTERM\" or \"15\"");
            case USER,
                    WORKDIR,
                    ENTRYPOINT,
                    CMD,
                    APPEND_PATH,
                    PREPEND_PATH,
                    INHERIT_SHELL,
                    SHELL_CMD,
                    SHELL_ENTRYPOINT,
                    CLEAR_CMD,
                    CLEAR_ENTRYPOINT,
                    AUTHOR -> () -> {};
        };
        check.run();
        return setting;
    }

    private static void mount(Mount mount) {
        if (mount.kind() != Mount.Kind.SSH) {
            nonEmpty(mount.kind().operator(), mount.target());
        }
    }

    public static void nonEmpty(String operator, String text) {
        require(!text.isEmpty(), "`" + operator + "` cannot take an empty string here");
    }

    public static void contextPath(String source) {
        require(ImagePaths.staysInside(source), "the source " + Text.quote(source) + " lies outside the build context");
    }

    public static void filePath(String path) {
        require(
                !ImagePaths.namesDirectory(path),
                Text.quote(path) + " names a directory; end the path with the file's name");
    }

    public static void variableName(String name) {
        require(!name.isEmpty(), "an environment variable cannot have an empty name");
        require(
                !name.contains("="),
                Text.quote(name) + " cannot name an environment variable; the value is the second argument");
    }

    public static void user(String user) {
        require(
                user.matches("[^:\\s]+(:[^:\\s]+)?"),
                Text.quote(user) + " is no user; write one like \"app\", \"1000\" or \"app:staff\"");
    }

    private static void require(boolean condition, String message) {
        if (!condition) {
            throw new IllegalArgumentException(message);
        }
    }
}
