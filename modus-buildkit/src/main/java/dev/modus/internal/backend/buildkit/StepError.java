package dev.modus.internal.backend.buildkit;

import dev.modus.internal.backend.buildkit.gateway.EngineText;
import dev.modus.internal.util.ImagePaths;
import dev.modus.internal.util.Text;
import dev.modus.plan.Copy;
import dev.modus.plan.Download;
import dev.modus.plan.Git;
import dev.modus.plan.Mount;
import dev.modus.plan.Run;
import dev.modus.plan.Step;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The step that an engine's error is about, and its cause in our words. */
record StepError(Step step, String cause) {
    private static final Pattern MISSING_FILE =
            Pattern.compile("^\"(.*)\":? not found|^(?:lstat|open) (.*): no such file");
    private static final Pattern MISSING_SHELL =
            Pattern.compile("^runc run failed: .*exec: \"(.+?)\": (?:stat .*: no such file|executable file not found)");

    private static final Pattern MISSING_MOUNT =
            Pattern.compile("^runc run failed: .*error mounting \"(.+?)\".*no such file");
    private static final Pattern STATUS = Pattern.compile("invalid response status (\\d+)");
    private static final Pattern MISMATCH = Pattern.compile("digest mismatch.*?(sha\\d+:\\p{XDigit}+)");
    private static final String WRONG_CHECKSUM = "the file's checksum is ";

    /** Explains a vertex's error and last output. If a merge lacks a file, the path shows which copy failed. */
    static StepError of(Step step, String error, List<String> output) {
        Matcher shell = MISSING_SHELL.matcher(output.size() == 1 ? output.get(0) : "");
        if (shell.find()) {
            boolean direct = step.action() instanceof Run run && run.form() == Run.Form.EXEC;
            return new StepError(step, "the image has no " + shell.group(1) + (direct ? "" : " to run it with"));
        }
        // The engine does not look into a mount of the run's own image, so only the container finds it missing.
        Matcher mount = MISSING_MOUNT.matcher(output.size() == 1 ? output.get(0) : "");
        StepError unmounted = mount.find() ? missingSource(step, mount.group(1)) : null;
        if (unmounted != null) {
            return unmounted;
        }
        String cause = EngineText.cause(error);
        if (step.action() instanceof Download download) {
            return new StepError(step, explain(download, cause));
        } else if (step.action() instanceof Git git && cause.contains("does not contain ref")) {
            return new StepError(step, "the repository has no branch, tag or commit " + Text.quote(git.ref()));
        }
        Matcher missing = MISSING_FILE.matcher(cause);
        if (missing.find()) {
            String path = missing.group(1) == null ? missing.group(2) : missing.group(1);
            for (Step part : step.parts()) {
                StepError lacking = missingSource(part, path);
                if (lacking != null) {
                    return lacking;
                }
            }
        }
        return new StepError(step, cause);
    }

    static boolean isWrongChecksum(String cause) {
        return cause.startsWith(WRONG_CHECKSUM);
    }

    private static String explain(Download download, String cause) {
        Matcher status = STATUS.matcher(cause);
        Matcher mismatch = MISMATCH.matcher(cause);
        if (status.find()) {
            return "the server answered with HTTP status " + status.group(1);
        } else if (mismatch.find() && download.checksum() != null) {
            return WRONG_CHECKSUM + mismatch.group(1) + ", not " + download.checksum();
        }
        return cause.endsWith("unexpected EOF") ? "the download was cut short: the connection ended early" : cause;
    }

    private static @Nullable StepError missingSource(Step part, String path) {
        if (part.action() instanceof Copy copy && copy.image() != null) {
            for (String source : copy.sources()) {
                if (couldName(source, path)) {
                    return new StepError(part, Text.quote(source) + " is not in the image that it is copied from");
                }
            }
        } else if (part.action() instanceof Run run) {
            for (Mount mount : run.sandbox().mounts(Mount.Kind.BIND)) {
                if (mount.image() != null && couldName(mount.source(), path)) {
                    return new StepError(
                            part, Text.quote(mount.source()) + " is not in the image that it is mounted from");
                }
            }
        }
        return null;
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
