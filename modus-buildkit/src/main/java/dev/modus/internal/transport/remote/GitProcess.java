package dev.modus.internal.transport.remote;

import dev.modus.internal.files.tree.ByteText;
import dev.modus.internal.image.oci.TempPath;
import dev.modus.internal.transport.net.Programs;
import dev.modus.internal.util.Text;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Runs the user's {@code git} to its end. An interrupt kills it, together with the processes that it started. */
public final class GitProcess {
    /** Git ended with an error. The message holds what it printed, on one line and without credentials. */
    public static final class Failure extends IOException {
        private static final long serialVersionUID = 1L;

        Failure(String message) {
            super(message);
        }
    }

    private final List<String> settings;
    private final Map<String, String> environment;
    private final Path scratch;

    /**
     * Starts nothing yet.
     *
     * @param settings each as {@code git -c} takes it
     * @param scratch an existing directory, in which git's input and output are kept for a moment
     */
    public GitProcess(List<String> settings, Map<String, String> environment, Path scratch) {
        this.settings = settings;
        this.environment = environment;
        this.scratch = scratch;
    }

    /** Runs a command in a directory, and returns its output. The input and the output are {@link ByteText}. */
    public String run(Path directory, String input, String... arguments) throws IOException, InterruptedException {
        List<String> command = new ArrayList<>(List.of("git"));
        settings.forEach(setting -> command.addAll(List.of("-c", setting)));
        command.addAll(List.of(arguments));
        try (TempPath in = TempPath.in(scratch);
                TempPath out = TempPath.in(scratch);
                TempPath errors = TempPath.in(scratch)) {
            Files.write(in.path(), ByteText.encode(input));
            Process git = Programs.prepare(command, environment)
                    .directory(directory.toFile())
                    .redirectInput(in.path().toFile())
                    .redirectOutput(out.path().toFile())
                    .redirectError(errors.path().toFile())
                    .start();
            try {
                if (git.waitFor() != 0) {
                    String said = text(errors).strip().replaceAll("\\s*\\R\\s*", " ");
                    throw new Failure(Text.printable(Text.withoutCredentials(said)));
                }
                return text(out);
            } finally {
                if (git.isAlive()) {
                    git.descendants().forEach(ProcessHandle::destroyForcibly);
                    git.destroyForcibly().onExit().join();
                }
            }
        }
    }

    private static String text(TempPath file) throws IOException {
        return ByteText.decode(Files.readAllBytes(file.path()));
    }
}
