package dev.modus.internal.dockerfile.syntax;

import dev.modus.internal.lang.load.HostFiles;
import dev.modus.internal.lang.load.SourceReader;
import dev.modus.internal.util.ImagePaths;
import dev.modus.source.Diagnostic;
import dev.modus.source.FileOpener;
import dev.modus.source.Limits;
import dev.modus.source.Source;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Where the folders of {@code dockerfile(...)} are read.
 *
 * @param directory the context's path among those files; empty for their root
 */
public record ContextFiles(FileOpener files, String directory) {
    /** A folder of this machine. */
    public static ContextFiles of(Path folder) {
        return new ContextFiles(
                new HostFiles(folder.getFileSystem()),
                folder.toString().replace(folder.getFileSystem().getSeparator(), "/"));
    }

    /** The name that messages give a file of the context. */
    public String nameOf(String path) {
        return ImagePaths.clean(ImagePaths.join(directory, path));
    }

    /** A file of the context; null if there is none. */
    public @Nullable Source read(String path, Limits limits, Consumer<Diagnostic> notices) throws IOException {
        try (InputStream content = files.open(ImagePaths.join(directory, path))) {
            return SourceReader.read(nameOf(path), content, limits, notices);
        } catch (NoSuchFileException missing) {
            return null;
        }
    }

    public boolean exists(String path) throws IOException {
        try {
            files.open(ImagePaths.join(directory, path)).close();
            return true;
        } catch (NoSuchFileException missing) {
            return false;
        }
    }
}
