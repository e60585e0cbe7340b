package dev.modus.internal.files.layer;

import dev.modus.internal.files.context.HostNames;
import dev.modus.internal.files.tree.ByteText;
import dev.modus.internal.files.tree.FileEntry;
import dev.modus.internal.image.oci.BlobSource;
import dev.modus.internal.image.oci.Descriptor;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.ArrayList;
import java.util.List;

/**
 * Writes an image's file system into a directory. The layers are flattened in memory first, and each file is then made
 * new in a directory that was itself just made, so no name or link in a layer can lead a write outside.
 */
public final class ImageFiles {
    private final Path directory;
    private final List<String> leftOut = new ArrayList<>();

    private ImageFiles(Path directory) {
        this.directory = directory;
    }

    /**
     * Fills an empty directory. Files keep their modes and times, and belong to the current user. Temporary files go
     * beside the directory.
     *
     * @return the paths that were left out: devices and FIFOs, which Java cannot make
     */
    public static List<String> extract(List<Descriptor> layers, BlobSource blobs, Path directory) throws IOException {
        try (FlatImage image = new FlatImage(layers, blobs, directory.resolve(".."))) {
            return new ImageFiles(directory).write(TarItem.of(image.read().descendants("/")));
        } catch (InvalidPathException e) {
            throw new IOException("the image has a name that this system does not allow: " + e.getReason(), e);
        }
    }

    private List<String> write(List<TarItem> items) throws IOException {
        for (TarItem item : items) {
            create(item);
        }
        // Children first: a directory may be read-only, and its time changes with each new entry.
        for (int i = items.size() - 1; i >= 0; i--) {
            FileEntry entry = items.get(i).entry();
            if (entry.isDirectory() || entry.type() == FileEntry.Type.FILE) {
                Path path = locate(entry.path());
                Files.setLastModifiedTime(path, FileTime.from(entry.mtime()));
                if (path.getFileSystem().supportedFileAttributeViews().contains("unix")) {
                    Files.setAttribute(path, "unix:mode", entry.mode());
                }
            }
        }
        return leftOut;
    }

    private void create(TarItem item) throws IOException {
        FileEntry entry = item.entry();
        Path path = locate(entry.path());
        if (item.sameFileAs() != null) {
            Files.createLink(path, locate(item.sameFileAs()));
            return;
        }
        switch (entry.type()) {
            case DIRECTORY -> Files.createDirectory(path);
            case SYMLINK -> HostLinks.create(path, entry.linkTarget());
            case FILE -> {
                try (InputStream content = entry.content().open()) {
                    Files.copy(content, path);
                }
            }
            case FIFO, CHARACTER_DEVICE, BLOCK_DEVICE -> leftOut.add(entry.path());
        }
    }

    private Path locate(String path) {
        Path relative = HostNames.path(path.substring(1));
        // On Windows a backslash or a drive letter in a name would mean more than it does in the image.
        if (relative.getRoot() != null || relative.getNameCount() != path.split("/", -1).length - 1) {
            throw new InvalidPathException(path, path);
        }
        // Windows would also change a name that is not UTF-8.
        if (!ByteText.isUtf8(path) && !HostNames.text(relative).equals(path.substring(1))) {
            throw new InvalidPathException(path, path);
        }
        return directory.resolve(relative);
    }
}
