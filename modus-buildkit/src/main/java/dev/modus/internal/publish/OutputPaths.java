package dev.modus.internal.publish;

import dev.modus.internal.image.oci.TempPath;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** Resolves the paths that outputs are written to, and makes temporary names near them. */
final class OutputPaths {
    private OutputPaths() {}

    /** The absolute path, past any link, so that a rename lands where the user's link points and does not replace it. */
    static Path real(Path path) throws IOException {
        return Files.exists(path) ? path.toRealPath() : path.toAbsolutePath();
    }

    /** A temporary name beside a path, whose parents are made if they are missing. */
    static TempPath beside(Path real) throws IOException {
        Path parent = real.resolveSibling("");
        return TempPath.in(Files.isDirectory(parent) ? parent : Files.createDirectories(parent));
    }

    /** A temporary name on the file system of a directory: inside it if it exists, since it may be a mount point. */
    static TempPath staging(Path real) throws IOException {
        return Files.isDirectory(real) ? TempPath.in(real) : beside(real);
    }

    /** The entries of a directory, without those that Modus is writing. */
    static List<Path> entries(Path directory) throws IOException {
        try (Stream<Path> entries = Files.list(directory)) {
            return entries.filter(entry -> !TempPath.isTemporary(entry))
                    .sorted()
                    .toList();
        }
    }
}
