package dev.modus.internal.transport.net;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Runs programs in an environment that is given, where {@link ProcessBuilder} would search the JVM's own PATH. */
public final class Programs {
    private Programs() {}

    /** A process that is ready to start, with exactly this environment. */
    public static ProcessBuilder prepare(List<String> command, Map<String, String> environment) throws IOException {
        for (String directory : environment.getOrDefault("PATH", "").split(File.pathSeparator, -1)) {
            Path program = Path.of(directory, command.get(0));
            // A relative entry would run whatever the build context holds under that name.
            if (program.isAbsolute() && Files.isRegularFile(program) && Files.isExecutable(program)) {
                List<String> words = new ArrayList<>(command);
                words.set(0, program.toString());
                ProcessBuilder builder = new ProcessBuilder(words);
                builder.environment().clear();
                builder.environment().putAll(environment);
                return builder;
            }
        }
        throw new IOException(command.get(0) + " is not on the PATH");
    }
}
