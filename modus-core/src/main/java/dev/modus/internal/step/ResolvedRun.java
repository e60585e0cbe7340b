package dev.modus.internal.step;

import dev.modus.internal.util.ImagePaths;
import dev.modus.plan.Mount;
import dev.modus.plan.Run;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** A run on a given image: its command, environment, user, directory and mounts, as every builder must start it. */
public record ResolvedRun(Run run, RunDefaults image) {
    /** The place for mounts of our own. One anywhere else leaves a directory in the layer on some engines. */
    public static final String OWN_MOUNTS = "/dev/.modus/";

    /** The directory of {@link #scriptPath()}. */
    public static final String SCRIPTS = "/dev/pipes/";

    private static final String SSH_AGENT = OWN_MOUNTS + "ssh-agent";
    private static final String SSH_VARIABLE = "SSH_AUTH_SOCK";

    /** The program and its arguments. */
    public List<String> command() {
        if (run.form() == Run.Form.EXEC) {
            return run.words();
        }
        List<String> words = new ArrayList<>(image.shell());
        words.add(run.form() == Run.Form.SCRIPT ? scriptPath() : run.command());
        return words;
    }

    /** Where the text of a {@link Run.Form#SCRIPT} must be, as a file of mode 755. Docker puts a here-document there. */
    public String scriptPath() {
        return SCRIPTS + run.words().get(1);
    }

    /** The variables of the image and of {@code in_env}. */
    public List<String> declaredEnvironment() {
        List<String> variables = new ArrayList<>(image.environment());
        run.env().forEach((name, value) -> Variables.put(variables, name, value));
        return variables;
    }

    /** All the variables of the process. What {@code in_env} says wins over the agent's socket. */
    public List<String> environment() {
        return run.env().containsKey(SSH_VARIABLE) ? declaredEnvironment() : withAgent(declaredEnvironment());
    }

    /** The variables without those of {@code in_env}, which is what the runs of a merge have in common. */
    public List<String> sandboxEnvironment() {
        return withAgent(new ArrayList<>(image.environment()));
    }

    /** The variables of {@code in_env} that a script must set before the command. A secret of the same name wins. */
    public SortedMap<String, String> variablesToExport() {
        SortedMap<String, String> variables = new TreeMap<>(run.env());
        run.sandbox().mounts(Mount.Kind.SECRET_ENV).forEach(secret -> variables.remove(secret.target()));
        return variables;
    }

    private List<String> withAgent(List<String> variables) {
        mounts().stream()
                .filter(mount -> mount.kind() == Mount.Kind.SSH)
                .findFirst()
                .ifPresent(agent -> Variables.put(variables, SSH_VARIABLE, agent.path()));
        return variables;
    }

    /** Where the process starts. It is clean and absolute if the image's working directory is known. */
    public String workdir() {
        return run.workdir() == null ? image.workdir() : locate(image.workdir(), run.workdir());
    }

    /** Who the process runs as: empty for root, and null if only the base image knows. */
    public @Nullable String userIfKnown() {
        return run.sandbox().user() == null ? image.user() : run.sandbox().user();
    }

    /** As {@link #userIfKnown}, for a builder, which has read the base image. */
    public String user() {
        return Objects.requireNonNull(userIfKnown());
    }

    /** Whether the process is known to run as root. */
    public boolean asRoot() {
        String user = userIfKnown();
        return user != null && UserGroup.parse(user).isRoot();
    }

    /** The mounts, in the sandbox's order. */
    public List<RunMount> mounts() {
        return run.sandbox().mounts().stream()
                .map(mount -> RunMount.of(mount, path(mount), id(mount), asRoot()))
                .toList();
    }

    private String path(Mount mount) {
        return switch (mount.kind()) {
            case CACHE, SECRET, TMPFS -> locate(workdir(), mount.target());
            case BIND -> locate(image.workdir(), mount.target());
            case SECRET_ENV -> mount.target();
            case SSH -> mount.target().isEmpty() ? defaultSocket(mount) : locate(workdir(), mount.target());
        };
    }

    private String defaultSocket(Mount agent) {
        return agent.options() == null
                ? SSH_AGENT
                : "/run/buildkit/ssh_agent."
                        + run.sandbox().mounts(Mount.Kind.SSH).indexOf(agent);
    }

    /** A cache with options has the id that it would have in a Dockerfile, so that the two share it. */
    private String id(Mount mount) {
        return switch (mount.kind()) {
            case CACHE ->
                mount.options() == null
                        ? path(mount)
                        : "/" + (mount.source().isEmpty() ? ImagePaths.clean(mount.target()) : mount.source());
            case SSH -> mount.source().isEmpty() ? "default" : mount.source();
            case SECRET, SECRET_ENV, TMPFS, BIND -> mount.source();
        };
    }

    private String locate(String directory, String path) {
        return image.knowsWorkdir() ? ImagePaths.resolve(directory, path) : ImagePaths.join(directory, path);
    }
}
