package dev.modus.internal.editor;

import java.io.IOException;
import java.nio.file.FileVisitResult;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.SimpleFileVisitor;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** Finds the Modusfiles on the disk that might include an open file. */
final class ModusfileFinder extends SimpleFileVisitor<Path> {
    /** An editor may be started in a home folder, which would take minutes to search. */
    static final int MOST_ENTRIES = 200_000;

    private static final Set<String> SKIPPED = Set.of(".git", ".hg", ".svn", ".cache", "node_modules");

    /** The files that were found, and whether the search reached its end. */
    record Found(Set<Path> files, boolean complete) {}

    private final Set<Path> files = new TreeSet<>();
    private int entries;

    private ModusfileFinder() {}

    /** Searches everything below the folders. */
    static Found below(Collection<Path> folders) {
        ModusfileFinder finder = new ModusfileFinder();
        folders.forEach(folder -> finder.walk(Buffers.realPath(folder), Integer.MAX_VALUE));
        return new Found(finder.files, finder.entries <= MOST_ENTRIES);
    }

    /** Searches the file's own folder, and looks for a {@code Modusfile} in each folder above it. */
    static Set<Path> near(Path file) {
        ModusfileFinder finder = new ModusfileFinder();
        Path folder = file.getParent();
        if (folder != null) {
            finder.walk(Buffers.realPath(folder), 1);
        }
        for (; folder != null; folder = folder.getParent()) {
            if (Files.isRegularFile(folder.resolve("Modusfile"))) {
                finder.files.add(folder.resolve("Modusfile"));
            }
        }
        return finder.files;
    }

    /** Whether an open file is one that Modusfiles read, and not a Modusfile itself. */
    static boolean isDataOrDockerfile(Path file) {
        String name = String.valueOf(file.getFileName()).toLowerCase(Locale.ROOT);
        String extension = name.substring(name.lastIndexOf('.') + 1);
        return List.of("csv", "tsv", "tab", "txt", "json", "yaml", "yml").contains(extension)
                || (name.matches(".*(docker|container)file.*") && !isNamedModusfile(file));
    }

    private static boolean isNamedModusfile(Path file) {
        String name = String.valueOf(file.getFileName());
        return name.equals("Modusfile") || name.endsWith(".Modusfile");
    }

    private void walk(Path folder, int depth) {
        try {
            Files.walkFileTree(folder, Set.of(), depth, this);
        } catch (IOException e) {
            throw new AssertionError("this visitor skips what it cannot read", e);
        }
    }

    @Override
    public FileVisitResult preVisitDirectory(Path folder, BasicFileAttributes attributes) {
        return SKIPPED.contains(String.valueOf(folder.getFileName())) ? FileVisitResult.SKIP_SUBTREE : count();
    }

    @Override
    public FileVisitResult visitFile(Path file, BasicFileAttributes attributes) {
        if (isNamedModusfile(file)) {
            files.add(file);
        }
        return count();
    }

    @Override
    public FileVisitResult visitFileFailed(Path file, IOException failure) {
        return count();
    }

    @Override
    public FileVisitResult postVisitDirectory(Path folder, @Nullable IOException failure) {
        return FileVisitResult.CONTINUE;
    }

    private FileVisitResult count() {
        return ++entries > MOST_ENTRIES ? FileVisitResult.TERMINATE : FileVisitResult.CONTINUE;
    }
}
