package dev.modus.internal.files.tree;

import dev.modus.internal.util.ImagePaths;
import dev.modus.internal.util.Text;
import dev.modus.source.Diagnostic;
import dev.modus.source.ModusException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** A file system to read: the build context, an image or a container. No path or link leads out of it. */
public interface FileTree {
    /** How many links one path may pass through before it counts as a loop. */
    int MAX_LINKS = 255;

    /** The entry at a clean absolute path, or null. No link is followed, neither at the end nor on the way. */
    @Nullable
    FileEntry find(String path);

    /** The entries of a directory whose names pass a test, in UTF-8 byte order. */
    List<FileEntry> children(String directory, Predicate<String> names);

    /** The error for a source of a copy that is not there. */
    default Diagnostic missing(String source) {
        return Diagnostic.error(null, Text.quote(source) + " is not in the image that it is copied from");
    }

    /** Where a path leads once all its links are followed. The result need not exist. */
    default String resolve(String path) {
        return resolve(path, passed -> {});
    }

    /** As {@link #resolve(String)}, reporting each entry on the way. */
    default String resolve(String path, Consumer<FileEntry> passed) {
        Deque<String> ahead = new ArrayDeque<>(List.of(path.split("/", -1)));
        String current = "/";
        int links = 0;
        while (!ahead.isEmpty()) {
            String name = ahead.pop();
            if (name.equals("..")) {
                current = FileEntry.parentOf(current);
            } else if (!name.isEmpty() && !name.equals(".")) {
                FileEntry entry = find(FileEntry.child(current, name));
                if (entry != null) {
                    passed.accept(entry);
                }
                if (entry == null || entry.type() != FileEntry.Type.SYMLINK) {
                    current = FileEntry.child(current, name);
                } else if (++links > MAX_LINKS) {
                    throw new ModusException(
                            Diagnostic.error(null, "the symbolic links at " + Text.quote(path) + " form a loop"));
                } else {
                    current = entry.linkTarget().startsWith("/") ? "/" : current;
                    pushAll(ahead, List.of(entry.linkTarget().split("/", -1)));
                }
            }
        }
        return current;
    }

    /**
     * The paths that the source of a copy stands for: itself, or those that its wildcards match. Links are followed up
     * to the first wildcard, and no further.
     *
     * @param passed told of each entry that had to be there to find them
     */
    default List<String> expand(String source, Consumer<FileEntry> passed) {
        String path = ImagePaths.resolve("/", source);
        String fixed = Glob.fixedPart(path);
        if (fixed.equals(path)) {
            return List.of(path);
        }
        List<String> matches = List.of(resolve(fixed, passed));
        for (String part : path.substring(fixed.length()).split("/", -1)) {
            if (!part.isEmpty()) {
                Glob glob = Glob.ofName(part);
                matches = matches.stream()
                        .flatMap(directory -> children(directory, glob::matches).stream())
                        .map(FileEntry::path)
                        .toList();
            }
        }
        return matches;
    }

    /** Everything below a directory: depth first, siblings in UTF-8 byte order. */
    default List<FileEntry> descendants(String directory) {
        return descendants(directory, path -> true);
    }

    /** As {@link #descendants(String)}, without the paths that fail a test and all that is below them. */
    default List<FileEntry> descendants(String directory, Predicate<String> paths) {
        List<FileEntry> found = new ArrayList<>();
        Deque<FileEntry> ahead = new ArrayDeque<>();
        pushAll(ahead, children(directory, name -> paths.test(FileEntry.child(directory, name))));
        while (!ahead.isEmpty()) {
            FileEntry entry = ahead.pop();
            found.add(entry);
            if (entry.isDirectory()) {
                pushAll(ahead, children(entry.path(), name -> paths.test(FileEntry.child(entry.path(), name))));
            }
        }
        return found;
    }

    private static <T> void pushAll(Deque<T> stack, List<T> items) {
        for (int i = items.size() - 1; i >= 0; i--) {
            stack.push(items.get(i));
        }
    }
}
