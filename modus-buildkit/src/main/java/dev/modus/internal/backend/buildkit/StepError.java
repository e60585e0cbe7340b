package dev.modus.internal.backend.buildkit;

import dev.modus.internal.backend.buildkit.gateway.EngineText;
import dev.modus.internal.util.ImagePaths;
import dev.modus.internal.util.Text;
import dev.modus.plan.Copy;
import dev.modus.plan.Step;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The step that an engine's error is about, and its cause in our words. */
record StepError(Step step, String cause) {
    private static final Pattern MISSING_FILE = Pattern.compile("^\"(.*)\":? not found|^lstat (.*): no such file");
    private static final Pattern MISSING_SHELL =
            Pattern.compile("^runc run failed: .*exec: \"(.+?)\": (?:stat .*: no such file|executable file not found)");

    /** Explains a vertex's error and last output. If a merge lacks a file, the path shows which copy failed. */
    static StepError of(Step step, String error, List<String> output) {
        Matcher shell = MISSING_SHELL.matcher(output.size() == 1 ? output.get(0) : "");
        if (shell.find()) {
            return new StepError(step, "the image has no " + shell.group(1) + " to run it with");
        }
        String cause = EngineText.cause(error);
        Matcher missing = MISSING_FILE.matcher(cause);
        if (missing.find()) {
            String path = missing.group(1) == null ? missing.group(2) : missing.group(1);
            for (Step part : step.parts()) {
                if (part.action() instanceof Copy copy && copy.image() != null && couldName(copy.source(), path)) {
                    return new StepError(
                            part, Text.quote(copy.source()) + " is not in the image that it is copied from");
                }
            }
        }
        return new StepError(step, cause);
    }

    /**
     * Whether {@code path} in the engine's error may be this source. The engine reports the absolute path, which ends
     * with a relative source, or else the first directory on it that is missing.
     */
    private static boolean couldName(String source, String path) {
        String end = ImagePaths.resolve("/", source);
        return path.endsWith(end) || end.startsWith(path + "/");
    }
}
