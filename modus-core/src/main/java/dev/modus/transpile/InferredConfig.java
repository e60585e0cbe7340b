package dev.modus.transpile;

import dev.modus.internal.util.ImagePaths;
import dev.modus.plan.From;
import dev.modus.plan.Layer;
import dev.modus.plan.Run;
import dev.modus.plan.Setting;
import dev.modus.plan.Step;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What the plan alone tells of an image. The transpiler contacts no registry, so it knows nothing of a base.
 *
 * @param workdir absolute if it is known; otherwise relative to the base's
 * @param user null if it is the base's; empty for root
 * @param hasRun whether {@code /bin/sh} has been run in it, and so exists
 */
record InferredConfig(String workdir, @Nullable String user, List<String> shell, boolean hasFiles, boolean hasRun) {
    static final List<String> DEFAULT_SHELL = List.of("/bin/sh", "-c");

    static InferredConfig of(From from) {
        return from.isScratch()
                ? new InferredConfig("/", "", DEFAULT_SHELL, false, false)
                : new InferredConfig("", null, DEFAULT_SHELL, true, false);
    }

    InferredConfig after(Step step) {
        if (step.action() instanceof Layer) {
            boolean runs =
                    shell.equals(DEFAULT_SHELL) && step.parts().stream().anyMatch(part -> part.action() instanceof Run);
            return new InferredConfig(workdir, user, shell, true, hasRun || runs);
        }
        Setting setting = (Setting) step.action();
        return switch (setting.kind()) {
            case WORKDIR ->
                new InferredConfig(ImagePaths.join(workdir, setting.values().get(0)), user, shell, hasFiles, hasRun);
            case USER -> new InferredConfig(workdir, setting.values().get(0), shell, hasFiles, hasRun);
            case SHELL -> new InferredConfig(workdir, user, setting.values(), hasFiles, hasRun);
            default -> this;
        };
    }

    boolean knowsWorkdir() {
        return workdir.startsWith("/");
    }
}
