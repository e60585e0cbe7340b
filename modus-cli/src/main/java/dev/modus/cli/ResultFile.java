package dev.modus.cli;

import dev.modus.source.Diagnostic;
import dev.modus.source.ModusException;
import dev.modus.source.Text;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;

/** Writes a file so that it is either whole or as it was. */
final class ResultFile {
    private ResultFile() {}

    static void write(Path file, String text) {
        try {
            if (Files.exists(file) && (!Files.isRegularFile(file) || file.startsWith("/dev"))) {
                // A pipe or a device, such as /dev/stdout, cannot be replaced.
                Files.writeString(file, text, StandardOpenOption.APPEND);
            } else {
                replace(Files.exists(file) ? file.toRealPath() : file.toAbsolutePath(), text);
            }
        } catch (IOException e) {
            throw new ModusException(Diagnostic.error(null, "cannot write " + file + ": " + Text.reason(e)), e);
        }
    }

    private static void replace(Path file, String text) throws IOException {
        Path draft = file.resolveSibling(".modus-" + ProcessHandle.current().pid() + "-" + System.nanoTime());
        try {
            if (Files.exists(file)) {
                // For its owner and mode.
                Files.copy(file, draft, StandardCopyOption.COPY_ATTRIBUTES);
            }
            Files.writeString(draft, text);
            Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
        } finally {
            Files.deleteIfExists(draft);
        }
    }
}
