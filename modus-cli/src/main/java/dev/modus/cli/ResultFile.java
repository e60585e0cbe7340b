package dev.modus.cli;

import dev.modus.internal.image.oci.TempPath;
import dev.modus.internal.util.Text;
import dev.modus.source.Diagnostic;
import dev.modus.source.ModusException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Writes a file so that it is either whole or as it was. */
final class ResultFile {
    private ResultFile() {}

    static void write(Path file, String text) {
        try {
            if (isStream(file)) {
                Files.writeString(file, text, StandardOpenOption.APPEND);
            } else {
                replace(Files.exists(file) ? file.toRealPath() : file.toAbsolutePath(), text);
            }
        } catch (IOException e) {
            throw new ModusException(Diagnostic.error(null, "cannot write " + file + ": " + Text.reason(e)), e);
        }
    }

    /** Why a write is bound to fail; null if it may well succeed. */
    static @Nullable String obstacle(Path file) {
        Path folder = file.toAbsolutePath().getParent();
        if (file.toString().isEmpty()) {
            return "the file's name is empty";
        } else if (folder == null || Files.isDirectory(file)) {
            return file + " is a folder";
        } else if (!Files.isDirectory(folder)) {
            return "the folder " + folder + " does not exist";
        }
        return Files.isWritable(isStream(file) ? file : folder) ? null : "there is no permission to write " + file;
    }

    /** A pipe or a device cannot be replaced, and nor can a file that is open as {@code /dev/stdout} or its like. */
    private static boolean isStream(Path file) {
        return Files.exists(file)
                && (!Files.isRegularFile(file) || file.toString().matches("/dev/(std...|fd/\\d+)"));
    }

    private static void replace(Path file, String text) throws IOException {
        try (TempPath draft = TempPath.in(Objects.requireNonNull(file.getParent()))) {
            if (Files.exists(file)) {
                // For its owner and mode.
                Files.copy(file, draft.path(), StandardCopyOption.COPY_ATTRIBUTES);
            }
            Files.writeString(draft.path(), text);
            draft.moveTo(file);
        }
    }
}
