package dev.modus.internal.backend.prune;

import dev.modus.internal.files.layer.DiskCache;
import dev.modus.internal.files.usage.CacheItem;
import dev.modus.internal.files.usage.CacheItem.Kind;
import dev.modus.internal.files.usage.UsageLog;
import dev.modus.internal.image.oci.HostDirectories;
import dev.modus.internal.image.oci.TempPath;
import dev.modus.internal.transport.remote.Downloads;
import dev.modus.internal.transport.remote.GitCheckouts;
import dev.modus.source.Diagnostic;
import java.io.IOException;
import java.nio.file.FileVisitResult;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.SimpleFileVisitor;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.FileTime;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.stream.Stream;

/**
 * Lists what Modus has written into one of its folders, and follows no link. Among logs, file digests and records it takes
 * every regular file. Elsewhere it takes only the names and the types of file that Modus makes.
 */
final class DiskInventory {
    private static final String HEX = "[0-9a-f]{40,128}";

    final List<CacheItem> items = new ArrayList<>();

    /** The temporary files that a running process is writing. */
    final List<Path> beingWritten = new ArrayList<>();

    private final Path root;
    private final Consumer<Diagnostic> messages;
    private final Consumer<TempPath> trash;

    /** {@code trash} is given each folder that a removal has moved out of the way, and must close it. */
    DiskInventory(Path root, Consumer<Diagnostic> messages, Consumer<TempPath> trash) {
        this.root = root;
        this.messages = messages;
        this.trash = trash;
    }

    DiskInventory ofData() throws IOException {
        temporaries(root, true);
        Path store = root.resolve("store");
        if (isFolder(store)) {
            temporaries(store, true);
            if (isFolder(store.resolve("blobs"))) {
                for (String algorithm : List.of("sha256", "sha384", "sha512")) {
                    files(Kind.BLOB, store.resolve("blobs").resolve(algorithm), HEX, algorithm + "-");
                }
            }
        }
        files(Kind.NOTE, root.resolve(DiskCache.DIRECTORY), HEX, "");
        return this;
    }

    DiskInventory ofCache() throws IOException {
        files(Kind.NOTE, root.resolve(DiskCache.DIRECTORY), HEX, "");
        files(Kind.DOWNLOAD, root.resolve(Downloads.DIRECTORY), "sha\\d+-" + HEX, "");
        checkouts(root.resolve(GitCheckouts.DIRECTORY));
        anyFiles(Kind.LOG, root.resolve("logs"));
        anyFiles(Kind.FILE_DIGESTS, root.resolve("file-digests"));
        anyFiles(Kind.RECORD, root.resolve("records"));
        return this;
    }

    private void files(Kind kind, Path folder, String names, String prefix) throws IOException {
        if (!isFolder(folder)) {
            return;
        }
        temporaries(folder, kind.isReliedOn());
        for (Path file : list(folder)) {
            String name = file.getFileName().toString();
            try {
                BasicFileAttributes about = attributes(file);
                if (about.isRegularFile() && name.matches(names)) {
                    add(kind, prefix + name, about.size(), lastUse(kind, file, about), () -> delete(file));
                }
            } catch (NoSuchFileException e) {
                // Another prune has removed it.
            }
        }
    }

    private void checkouts(Path folder) throws IOException {
        if (!isFolder(folder)) {
            return;
        }
        temporaries(folder, true);
        for (Path checkout : list(folder)) {
            String name = checkout.getFileName().toString();
            if (name.matches(HEX + "(-" + HEX + ")?") && Files.isDirectory(checkout, LinkOption.NOFOLLOW_LINKS)) {
                try {
                    Instant written = lastUse(Kind.CHECKOUT, checkout, attributes(checkout));
                    add(Kind.CHECKOUT, name, size(checkout), written, () -> discard(folder, checkout));
                } catch (NoSuchFileException e) {
                    // Another prune has removed it.
                }
            }
        }
    }

    /** A checkout loses its name in one step, because a build would take a part of one for the whole. */
    private boolean discard(Path folder, Path checkout) throws IOException {
        TempPath aside = TempPath.in(folder);
        Files.move(checkout, aside.path());
        trash.accept(aside);
        return true;
    }

    private void anyFiles(Kind kind, Path folder) throws IOException {
        if (isFolder(folder)) {
            walk(folder, (file, about) -> {
                if (about.isRegularFile() && (!TempPath.isTemporary(file) || isAbandoned(file, about))) {
                    add(kind, file.getFileName().toString(), about.size(), readOrWritten(about), () -> delete(file));
                }
            });
        }
    }

    private void temporaries(Path folder, boolean showsBuild) throws IOException {
        for (Path entry : Files.isDirectory(folder) ? list(folder) : List.<Path>of()) {
            if (TempPath.isTemporary(entry)) {
                try {
                    temporary(entry, attributes(entry), showsBuild);
                } catch (NoSuchFileException e) {
                    // Its process has finished with it.
                }
            }
        }
    }

    private void temporary(Path entry, BasicFileAttributes about, boolean showsBuild) throws IOException {
        if (isAbandoned(entry, about)) {
            add(
                    Kind.LEFTOVER,
                    entry.getFileName().toString(),
                    size(entry),
                    about.lastModifiedTime().toInstant(),
                    () -> {
                        HostDirectories.remove(entry);
                        return true;
                    });
        } else if (showsBuild) {
            beingWritten.add(entry);
        }
    }

    private void add(Kind kind, String id, long size, Instant written, UsageLog.Removal removal) {
        items.add(new CacheItem(kind, kind.markName(id), size, written, removal));
    }

    private boolean isFolder(Path folder) {
        if (Files.isSymbolicLink(folder)) {
            messages.accept(Diagnostic.warning(null, folder + " is a link, so what it leads to is left alone"));
        }
        return Files.isDirectory(folder, LinkOption.NOFOLLOW_LINKS);
    }

    private static Instant lastUse(Kind kind, Path file, BasicFileAttributes about) throws IOException {
        if (kind == Kind.DOWNLOAD
                && file.getFileSystem().supportedFileAttributeViews().contains("unix")) {
            // A download has its server's time as its own.
            return ((FileTime) Files.getAttribute(file, "unix:ctime", LinkOption.NOFOLLOW_LINKS)).toInstant();
        }
        return kind.isReliedOn() ? about.lastModifiedTime().toInstant() : readOrWritten(about);
    }

    private static Instant readOrWritten(BasicFileAttributes about) {
        return Collections.max(List.of(about.lastModifiedTime(), about.lastAccessTime()))
                .toInstant();
    }

    private static boolean isAbandoned(Path temporary, BasicFileAttributes about) {
        return TempPath.isAbandoned(
                TempPath.suffixOf(temporary.getFileName().toString()),
                about.lastModifiedTime().toInstant());
    }

    private static boolean delete(Path file) throws IOException {
        Files.delete(file);
        return true;
    }

    private static long size(Path tree) throws IOException {
        long[] total = {0};
        walk(tree, (file, about) -> total[0] += about.size());
        return total[0];
    }

    private static void walk(Path tree, BiConsumer<Path, BasicFileAttributes> visitor) throws IOException {
        Files.walkFileTree(tree, new SimpleFileVisitor<Path>() {
            @Override
            public FileVisitResult visitFile(Path file, BasicFileAttributes about) {
                visitor.accept(file, about);
                return FileVisitResult.CONTINUE;
            }

            @Override
            public FileVisitResult visitFileFailed(Path file, IOException failure) throws IOException {
                return failure instanceof NoSuchFileException
                        ? FileVisitResult.CONTINUE
                        : super.visitFileFailed(file, failure);
            }
        });
    }

    private static BasicFileAttributes attributes(Path file) throws IOException {
        return Files.readAttributes(file, BasicFileAttributes.class, LinkOption.NOFOLLOW_LINKS);
    }

    private static List<Path> list(Path folder) throws IOException {
        try (Stream<Path> entries = Files.list(folder)) {
            return entries.toList();
        }
    }
}
