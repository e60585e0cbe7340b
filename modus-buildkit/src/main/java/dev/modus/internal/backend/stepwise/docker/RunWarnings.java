package dev.modus.internal.backend.stepwise.docker;

import dev.modus.internal.files.tree.FileTree;
import dev.modus.plan.Run;
import dev.modus.plan.Step;
import dev.modus.source.Diagnostic;
import java.util.ArrayList;
import java.util.List;

/** Warns of the runs whose layer may differ from the one that {@code docker build} would make. */
final class RunWarnings {
    private static final String PODMAN_MARK = "/run/.containerenv";
    private static final String OTHER_BUILDER = "use --backend buildkit";

    private RunWarnings() {}

    static List<Diagnostic> of(Step step, boolean hasShell, boolean isPodman, FileTree image) {
        List<Run> runs = step.runs();
        List<Diagnostic> warnings = new ArrayList<>();
        if (!hasShell && runs.size() > 1) {
            warnings.add(Diagnostic.warning(
                            step.span(),
                            "the image has no /bin/sh, so this step gets the engine's umask, which may be 0")
                    .withHelp("check the modes of the files that it makes, or " + OTHER_BUILDER));
        }
        for (String path : NetworkFiles.PATHS) {
            if (!hasShell && runs.stream().flatMap(run -> run.words().stream()).anyMatch(word -> word.contains(path))) {
                warnings.add(Diagnostic.warning(
                                step.span(),
                                "the image has no /bin/sh, so what this step writes to " + path + " is lost")
                        .withHelp("put the file in the image with `write`, or " + OTHER_BUILDER));
            }
        }
        // Later runs find the files that the first one left, so each base gets one warning.
        if (isPodman && !runs.isEmpty() && image.find(PODMAN_MARK) == null) {
            warnings.add(Diagnostic.warning(
                    step.span(), "Podman leaves its empty mount points, such as " + PODMAN_MARK + ", in this layer"));
        }
        return warnings;
    }
}
