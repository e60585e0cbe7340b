package dev.modus.internal.lang.load;

import dev.modus.source.FileOpener;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.FileSystem;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;

/** Opens files of a file system. */
public record HostFiles(FileSystem fileSystem) implements FileOpener {
    @Override
    public InputStream open(String path) throws IOException {
        return Files.newInputStream(path(path));
    }

    @Override
    public String identity(String path) throws IOException {
        return path(path).toRealPath().toString();
    }

    private Path path(String path) throws IOException {
        try {
            return fileSystem.getPath(path);
        } catch (InvalidPathException e) {
            throw new IOException("the name cannot be written in this locale; try LC_ALL=C.UTF-8", e);
        }
    }
}
