package dev.modus.internal.files.copy;

import dev.modus.internal.files.layer.ImageTree;
import dev.modus.internal.files.tree.ByteText;
import dev.modus.internal.files.tree.FileEntry;
import dev.modus.internal.files.tree.FileTree;
import dev.modus.internal.files.tree.Owner;
import dev.modus.internal.util.Text;
import dev.modus.source.Diagnostic;
import dev.modus.source.ModusException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** A view of a file system with some files added or replaced. The file system beneath is not changed. */
public final class Changes implements FileTree {
    private final FileTree beneath;
    private final Instant now;
    private final boolean checksClashes;
    private final Map<String, FileEntry> changed = new HashMap<>();
    private final Set<String> newDirectories = new HashSet<>();
    // Where a file took the place of a directory, or the reverse. Nothing beneath shows through below these.
    private final Set<String> replaced = new HashSet<>();

    private Changes(FileTree beneath, Instant now, boolean checksClashes) {
        this.beneath = beneath;
        this.now = now;
        this.checksClashes = checksClashes;
    }

    /** Starts an empty set of changes to an image. Directories that have to be made are dated {@code now}. */
    public static Changes toImage(FileTree image, Instant now) {
        return new Changes(image, now, true);
    }

    /**
     * Starts an empty set of changes to a container. Each lookup there costs a request, so it is left to the engine to
     * refuse a file in the place of a directory, or the reverse.
     */
    public static Changes toContainer(FileTree container, Instant now) {
        return new Changes(container, now, false);
    }

    Instant now() {
        return now;
    }

    /**
     * Whether a file may have to replace a directory, or the reverse, as {@code unpack} and {@code ::link} allow. An
     * engine must then be told not to refuse that.
     */
    public boolean replacesKinds() {
        return !replaced.isEmpty();
    }

    /**
     * Makes the directories of a path that are missing. The path has no links in it.
     *
     * @param owner null for root, with the group that {@code mkdir} would give
     */
    public void makeDirectories(String path, @Nullable Owner owner) {
        makeDirectories(path, owner, 0755);
    }

    /** The same, with another mode. */
    void makeDirectories(String path, @Nullable Owner owner, int mode) {
        String current = "/";
        for (String name : path.substring(1).split("/", -1)) {
            current = FileEntry.child(current, name);
            FileEntry existing = find(current);
            if (existing == null) {
                put(newDirectory(current, owner, mode));
                newDirectories.add(current);
            } else if (!existing.isDirectory()) {
                throw fault(ByteText.quote(current) + " is in the image already, and is not a directory", null);
            }
        }
    }

    /** As on Linux, a directory that is made in a setgid one takes that bit, and by default its group. */
    private FileEntry newDirectory(String path, @Nullable Owner owner, int mode) {
        FileEntry parent = find(FileEntry.parentOf(path));
        if (parent == null || (parent.mode() & FileEntry.SETGID) == 0) {
            return FileEntry.directory(path, mode, Objects.requireNonNullElse(owner, Owner.ROOT), now);
        }
        Owner inherited = new Owner(0, parent.owner().gid());
        return FileEntry.directory(path, FileEntry.SETGID | mode, Objects.requireNonNullElse(owner, inherited), now);
    }

    /** Adds an entry to an existing directory. It replaces a file, or takes over a directory with what that holds. */
    public void put(FileEntry entry) {
        if (entry.name().startsWith(ImageTree.WHITEOUT)) {
            throw fault(
                    "an image cannot hold " + ByteText.quote(entry.path()) + ": a name that starts with `.wh.` deletes",
                    "rename the file, or list it in .dockerignore");
        }
        FileEntry existing = checksClashes ? find(entry.path()) : changed.get(entry.path());
        if (existing != null && existing.isDirectory() != entry.isDirectory()) {
            throw clash(existing);
        }
        changed.put(entry.path(), entry);
    }

    /** As {@link #put}, but a file may also replace a directory with all that it holds, or a directory a file. */
    void replace(FileEntry entry) {
        String path = entry.path();
        FileEntry existing = find(path);
        if (existing != null && existing.isDirectory() != entry.isDirectory()) {
            FileEntry original = replaced.add(path) ? null : beneath.find(path);
            if (entry.isDirectory() && original != null && original.isDirectory()) {
                throw fault(
                        "one layer cannot both remove the directory " + ByteText.quote(path) + " and make it again",
                        null);
            }
            changed.keySet().removeIf(other -> other.startsWith(path + "/"));
            changed.put(path, entry);
        } else if (existing == null && entry.isDirectory()) {
            newDirectories.add(path);
        }
        put(entry);
    }

    /** Fails with the first clash that was left to the engine, whose own message does not give the whole path. */
    public void requireNoClash() {
        for (FileEntry entry : entries()) {
            FileEntry existing = showsBeneath(FileEntry.parentOf(entry.path())) ? beneath.find(entry.path()) : null;
            if (existing != null && existing.isDirectory() != entry.isDirectory()) {
                throw clash(existing);
            }
        }
    }

    private boolean showsBeneath(String directory) {
        for (String above = directory; !replaced.isEmpty() && above.length() > 1; above = FileEntry.parentOf(above)) {
            if (replaced.contains(above)) {
                return false;
            }
        }
        return !newDirectories.contains(directory);
    }

    private static ModusException clash(FileEntry existing) {
        String path = ByteText.quote(existing.path());
        if (existing.type() == FileEntry.Type.SYMLINK) {
            return fault(
                    "cannot copy a directory over " + path + ", which is a symbolic link in the image",
                    "copy that directory on its own, with " + path + " as the destination");
        }
        return fault(
                existing.isDirectory()
                        ? "cannot copy a file over " + path + ", which is a directory in the image"
                        : "cannot copy a directory over " + path + ", which is a file in the image",
                null);
    }

    private static ModusException fault(String message, @Nullable String help) {
        return new ModusException(Diagnostic.error(null, message).withHelp(help));
    }

    /** Lists what was added or replaced, depth first, with siblings in UTF-8 byte order. */
    public List<FileEntry> entries() {
        return inOrder(changed);
    }

    /**
     * Lists the changes with their parent directories. A layer that left those out would reset their modes and owners.
     */
    public List<FileEntry> asLayer() {
        Map<String, FileEntry> all = new HashMap<>(changed);
        for (String path : changed.keySet()) {
            String above = FileEntry.parentOf(path);
            for (; above.length() > 1 && !all.containsKey(above); above = FileEntry.parentOf(above)) {
                all.put(above, Objects.requireNonNull(beneath.find(above)));
            }
        }
        return inOrder(all);
    }

    private static List<FileEntry> inOrder(Map<String, FileEntry> entries) {
        // The separator is replaced by the lowest character, so that a/b sorts before a.txt.
        Map<String, FileEntry> sorted = new TreeMap<>(Text::compare);
        entries.forEach((path, entry) -> sorted.put(path.replace('/', '\0'), entry));
        return new ArrayList<>(sorted.values());
    }

    @Override
    public @Nullable FileEntry find(String path) {
        FileEntry entry = changed.get(path);
        return entry != null || !showsBeneath(FileEntry.parentOf(path)) ? entry : beneath.find(path);
    }

    @Override
    public List<FileEntry> children(String directory, Predicate<String> names) {
        Map<String, FileEntry> all = new HashMap<>();
        if (showsBeneath(directory)) {
            beneath.children(directory, names).forEach(entry -> all.put(entry.path(), entry));
        }
        changed.forEach((path, entry) -> {
            if (FileEntry.parentOf(path).equals(directory) && names.test(entry.name())) {
                all.put(path, entry);
            }
        });
        return inOrder(all);
    }
}
