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

/** Writes a file atomically: after a failure, the file still has its old content. */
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

    /** Whether an option's value stands for stdout. Null, for an option that was not given, does not. */
    static boolean isStdout(@Nullable Path file) {
        return file != null && (file.toString().equals("-") || file.toString().equals("/dev/stdout"));
    }

    /** Returns the reason why the file cannot be written, or null if no reason is known. */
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

    /**
     * Whether the file must be written in place. Pipes, devices and names such as {@code /dev/stdout} cannot be
     * replaced.
     */
    private static boolean isStream(Path file) {
        return Files.exists(file)
                && (!Files.isRegularFile(file) || file.toString().matches("/dev/(std...|fd/\\d+)"));
    }

    private static void replace(Path file, String text) throws IOException {
        try (TempPath draft = TempPath.in(Objects.requireNonNull(file.getParent()))) {
            if (Files.exists(file)) {
                // Copying the old file gives the new one its owner and mode.
                Files.copy(file, draft.path(), StandardCopyOption.COPY_ATTRIBUTES);
            }
            Files.writeString(draft.path(), text);
            draft.moveTo(file);
        }
    }
}
