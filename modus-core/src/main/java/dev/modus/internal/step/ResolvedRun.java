package dev.modus.internal.step;

import dev.modus.internal.util.ImagePaths;
import dev.modus.plan.Run;
import dev.modus.plan.Sandbox;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A run on a given image: its command, environment, user, directory and mounts, as every builder must start it. */
public record ResolvedRun(Run run, RunDefaults image) {
    /** The place for mounts of our own. One anywhere else leaves a directory in the layer on some engines. */
    public static final String OWN_MOUNTS = "/dev/.modus/";

    private static final String SSH_AGENT = OWN_MOUNTS + "ssh-agent";
    private static final String SSH_VARIABLE = "SSH_AUTH_SOCK";

    /** The program and its arguments. */
    public List<String> command() {
        List<String> words = new ArrayList<>(image.shell());
        words.add(run.command());
        return words;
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

    private List<String> withAgent(List<String> variables) {
        if (run.sandbox().ssh()) {
            Variables.put(variables, SSH_VARIABLE, SSH_AGENT);
        }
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

    /** The caches, then the secrets, then the agent. */
    public List<RunMount> mounts() {
        Sandbox sandbox = run.sandbox();
        List<RunMount> mounts = new ArrayList<>();
        for (String cache : sandbox.caches()) {
            String path = locate(workdir(), cache);
            mounts.add(RunMount.of(RunMount.Kind.CACHE, path, path, asRoot()));
        }
        for (Sandbox.Secret secret : sandbox.secrets()) {
            mounts.add(RunMount.of(RunMount.Kind.SECRET, locate(workdir(), secret.path()), secret.id(), asRoot()));
        }
        if (sandbox.ssh()) {
            mounts.add(RunMount.of(RunMount.Kind.SSH, SSH_AGENT, "default", asRoot()));
        }
        return mounts;
    }

    private String locate(String directory, String path) {
        return image.knowsWorkdir() ? ImagePaths.resolve(directory, path) : ImagePaths.join(directory, path);
    }
}
