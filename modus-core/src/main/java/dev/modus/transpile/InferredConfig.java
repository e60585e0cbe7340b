package dev.modus.transpile;

import dev.modus.internal.step.RunDefaults;
import dev.modus.internal.util.ImagePaths;
import dev.modus.plan.From;
import dev.modus.plan.Setting;
import dev.modus.plan.Step;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * What the plan alone tells of an image. The transpiler contacts no registry, so it knows nothing of a base.
 *
 * @param workdir absolute if it is known; otherwise relative to the base's
 * @param user null if it is the base's; empty for root
 * @param hasRun whether {@code /bin/sh} has been run in it, and so exists
 * @param unwrittenWorkdir the argument of a {@code WORKDIR} that is still to be written; see {@link WorkdirWriter}
 */
record InferredConfig(
        String workdir,
        @Nullable String user,
        List<String> shell,
        boolean hasFiles,
        boolean hasRun,
        @Nullable String unwrittenWorkdir) {
    static InferredConfig of(From from) {
        return from.isScratch()
                ? new InferredConfig("/", "", RunDefaults.DEFAULT_SHELL, false, false, null)
                : new InferredConfig("", null, RunDefaults.DEFAULT_SHELL, true, false, null);
    }

    InferredConfig afterLayer(Step step) {
        boolean runsShell =
                shell.equals(RunDefaults.DEFAULT_SHELL) && !step.runs().isEmpty();
        return new InferredConfig(workdir, user, shell, true, hasRun || runsShell, null);
    }

    InferredConfig with(Setting setting) {
        return switch (setting.kind()) {
            case WORKDIR ->
                new InferredConfig(
                        ImagePaths.join(workdir, setting.values().get(0)),
                        user,
                        shell,
                        hasFiles,
                        hasRun,
                        ImagePaths.join(
                                Objects.requireNonNullElse(unwrittenWorkdir, ""),
                                setting.values().get(0)));
            case USER ->
                new InferredConfig(workdir, setting.values().get(0), shell, hasFiles, hasRun, unwrittenWorkdir);
            case SHELL -> new InferredConfig(workdir, user, setting.values(), hasFiles, hasRun, unwrittenWorkdir);
            case INHERIT_SHELL,
                    ANNOTATION,
                    SHELL_CMD,
                    SHELL_ENTRYPOINT,
                    CLEAR_CMD,
                    CLEAR_ENTRYPOINT,
                    ONBUILD,
                    AUTHOR,
                    ENV,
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

    InferredConfig withWorkdirWritten() {
        return new InferredConfig(workdir, user, shell, hasFiles, hasRun, null);
    }

    /** It lists no variables: a {@code RUN} gets the image's by itself. */
    RunDefaults runDefaults() {
        return new RunDefaults(workdir, user, shell, List.of());
    }
}
