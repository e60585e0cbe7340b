package dev.modus.transpile;

import dev.modus.internal.step.RunDefaults;
import dev.modus.internal.util.ImagePaths;
import dev.modus.plan.Base;
import dev.modus.plan.From;
import dev.modus.plan.Run;
import dev.modus.plan.Setting;
import dev.modus.plan.Step;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * What the plan alone tells of an image. The transpiler contacts no registry, so it knows nothing of a base.
 *
 * @param workdir absolute if it is known; otherwise relative to an unknown one
 * @param user null if it is unknown; empty for root
 * @param hasRun whether {@code /bin/sh} has been run in it, and so exists
 * @param unwrittenWorkdir the argument of a {@code WORKDIR} that is still to be written; see {@link WorkdirWriter}
 */
record InferredConfig(
        String workdir,
        @Nullable String user,
        List<String> shell,
        Shell shellSource,
        boolean hasFiles,
        boolean hasRun,
        @Nullable String unwrittenWorkdir) {
    /** How the shell of a run relates to the {@code SHELL} that Docker has at that line. */
    enum Shell {
        /** Both are {@link InferredConfig#shell()}. */
        KNOWN,
        /** A run has the default shell, but Docker has the base's. */
        NOT_THE_BASES,
        /** Both are the base's, after {@code inherit_shell}. */
        THE_BASES
    }

    static InferredConfig of(Base base) {
        boolean hasConfig = switch (base.kind()) {
            case FROM -> !((From) base).isScratch();
            case NAMED_CONTEXT -> true;
            case DOWNLOAD, GIT, FOLDER -> false;
        };
        return hasConfig
                ? new InferredConfig("", null, RunDefaults.DEFAULT_SHELL, Shell.NOT_THE_BASES, true, false, null)
                : new InferredConfig(
                        "/", "", RunDefaults.DEFAULT_SHELL, Shell.KNOWN, !(base instanceof From), false, null);
    }

    InferredConfig afterLayer(Step step) {
        boolean runsShell = shell.equals(RunDefaults.DEFAULT_SHELL)
                && shellSource != Shell.THE_BASES
                && step.runs().stream().anyMatch(run -> run.form() != Run.Form.EXEC);
        return new InferredConfig(workdir, user, shell, shellSource, true, hasRun || runsShell, null);
    }

    InferredConfig with(Setting setting) {
        return switch (setting.kind()) {
            case WORKDIR -> withWorkdir(setting.values().get(0));
            case USER -> withUser(setting.values().get(0));
            case SHELL -> withShell(setting.values(), Shell.KNOWN);
            case INHERIT_SHELL -> shellSource == Shell.KNOWN ? this : withShell(shell, Shell.THE_BASES);
            // A user that a variable named cannot be named again once the variables have changed.
            case ENV -> user != null && VariableMarks.isIn(user) ? withUser(null) : this;
            case ANNOTATION,
                    SHELL_CMD,
                    SHELL_ENTRYPOINT,
                    CLEAR_CMD,
                    CLEAR_ENTRYPOINT,
                    ONBUILD,
                    AUTHOR,
                    LABEL,
                    ENTRYPOINT,
                    CMD,
                    APPEND_PATH,
                    PREPEND_PATH,
                    EXPOSE,
                    VOLUME,
                    STOPSIGNAL,
                    HEALTHCHECK -> this;
        };
    }

    private InferredConfig withWorkdir(String path) {
        // A path that starts with a variable may be absolute, so the caller has written any earlier WORKDIR.
        String unwritten = VariableMarks.starts(path)
                ? path
                : ImagePaths.join(Objects.requireNonNullElse(unwrittenWorkdir, ""), path);
        // Docker keeps the dots of an absolute path in the config, and makes the directories that they pass through.
        unwritten = VariableMarks.isIn(unwritten) ? unwritten : ImagePaths.clean(unwritten);
        String known = VariableMarks.isIn(path) ? "" : ImagePaths.join(workdir, path);
        return new InferredConfig(known, user, shell, shellSource, hasFiles, hasRun, unwritten);
    }

    private InferredConfig withUser(@Nullable String name) {
        return new InferredConfig(workdir, name, shell, shellSource, hasFiles, hasRun, unwrittenWorkdir);
    }

    private InferredConfig withShell(List<String> words, Shell source) {
        return new InferredConfig(workdir, user, words, source, hasFiles, hasRun, unwrittenWorkdir);
    }

    InferredConfig withWorkdirWritten() {
        return new InferredConfig(workdir, user, shell, shellSource, hasFiles, hasRun, null);
    }

    /** It lists no variables: a {@code RUN} gets the image's by itself. */
    RunDefaults runDefaults() {
        return new RunDefaults(workdir, user, shell, List.of());
    }
}
