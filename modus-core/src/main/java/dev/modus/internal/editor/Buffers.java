package dev.modus.internal.editor;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.modus.source.FileOpener;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The files as an editor sees them: the text of an open file hides what is on the disk. It is immutable. */
public final class Buffers implements FileOpener {
    static final Buffers NONE = new Buffers(Map.of());

    private final Map<Path, String> texts;

    private Buffers(Map<Path, String> texts) {
        this.texts = texts;
    }

    /** The one path that all links to a file share. The file need not exist yet. */
    public static Path realPath(Path path) {
        try {
            return path.toRealPath();
        } catch (IOException e) {
            Path parent = path.getParent();
            return parent == null ? path : realPath(parent).resolve(path.getFileName());
        }
    }

    Buffers with(Path path, String text) {
        Map<Path, String> changed = new HashMap<>(texts);
        changed.put(realPath(path), text);
        return new Buffers(changed);
    }

    Buffers without(Path path) {
        Map<Path, String> changed = new HashMap<>(texts);
        changed.remove(realPath(path));
        return new Buffers(changed);
    }

    /** A value that stays equal for as long as the file's content does. */
    Object version(Path path) {
        String text = texts.get(realPath(path));
        try {
            return text != null ? text : version(Files.readAttributes(path, BasicFileAttributes.class));
        } catch (IOException missing) {
            return List.of();
        }
    }

    private static Object version(BasicFileAttributes file) {
        return Arrays.asList(file.lastModifiedTime(), file.size(), file.fileKey());
    }

    @Override
    public InputStream open(String name) throws IOException {
        Path path = pathOf(name);
        String text = texts.get(realPath(path));
        if (text != null) {
            return new ByteArrayInputStream(text.getBytes(UTF_8));
        } else if (Files.readAttributes(path, BasicFileAttributes.class).isOther()) {
            // Reading a pipe could wait for ever, and /dev/stdin holds the editor's messages.
            throw new IOException("not a regular file");
        }
        return Files.newInputStream(path);
    }

    @Override
    public String identity(String name) throws IOException {
        return realPath(pathOf(name)).toString();
    }

    static Path pathOf(String name) throws IOException {
        try {
            return Path.of(name);
        } catch (InvalidPathException e) {
            throw new IOException("no file can have this name", e);
        }
    }
}
