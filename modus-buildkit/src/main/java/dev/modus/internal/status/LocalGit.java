package dev.modus.internal.status;

import dev.modus.internal.files.tree.ByteText;
import dev.modus.internal.image.oci.TempPath;
import dev.modus.internal.transport.remote.GitProcess;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/**
 * Runs the user's {@code git} on one of the user's repositories. Its settings for line ends and filters apply, and those
 * that would run hooks or write beside the repository's own index do not.
 */
final class LocalGit {
    private static final List<String> SETTINGS = List.of(
            "core.hooksPath=/dev/null",
            "core.fsmonitor=false",
            "core.splitIndex=false",
            "core.untrackedCache=false",
            "core.sparseCheckout=false",
            "index.sparse=false",
            "submodule.recurse=false");

    /** These are set when Modus runs in a git hook, and would point a command at another repository or at the real index. */
    private static final Pattern OF_A_HOOK = Pattern.compile("GIT_(DIR|WORK_TREE|COMMON_DIR|INDEX_FILE|PREFIX)");

    private final Path directory;
    private final Path scratch;
    private final Map<String, String> environment;

    /** Git starts in {@code directory}. What it reads and prints is kept for a moment in {@code scratch}. */
    LocalGit(Path directory, Path scratch, Map<String, String> userEnvironment) {
        this.directory = directory;
        this.scratch = scratch;
        this.environment = new HashMap<>(userEnvironment);
        environment.keySet().removeIf(OF_A_HOOK.asMatchPredicate());
        environment.putAll(Map.of("GIT_OPTIONAL_LOCKS", "0", "GIT_TERMINAL_PROMPT", "0", "LC_ALL", "C"));
    }

    /** Returns a git that starts in another directory. */
    LocalGit in(Path other) {
        return new LocalGit(other, scratch, environment);
    }

    /** Returns a git for the same repository that has a work tree and an index of its own. */
    LocalGit withWorkTree(Path workTree) throws IOException, InterruptedException {
        LocalGit apart = in(workTree);
        apart.environment.put("GIT_DIR", line("rev-parse", "--absolute-git-dir"));
        apart.environment.put("GIT_WORK_TREE", workTree.toString());
        apart.environment.put(
                "GIT_INDEX_FILE",
                scratch.resolve("index-" + TempPath.uniqueSuffix()).toString());
        return apart;
    }

    /** Runs a command that prints one line, and returns that without its end. */
    String line(String... arguments) throws IOException, InterruptedException {
        String output = run("", arguments);
        return output.endsWith("\n") ? output.substring(0, output.length() - 1) : output;
    }

    /** Runs a command and returns its output. The input and the output are {@link ByteText}. */
    String run(String input, String... arguments) throws IOException, InterruptedException {
        return new GitProcess(SETTINGS, environment, scratch).run(directory, input, arguments);
    }
}
