package dev.modus.internal.fingerprint;

import dev.modus.internal.files.context.BuildContext;
import dev.modus.internal.files.copy.CopySource;
import dev.modus.internal.files.layer.DiskCache;
import dev.modus.internal.files.tree.FileEntry;
import dev.modus.plan.Copy;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A directory that steps read, under its ignore file. Each selection of its files is hashed once. */
final class LocalDirectory {
    /** For fewer files, reading a note takes as long as hashing their digests. */
    private static final int FEWEST_NOTED = 32;

    private final BuildContext tree;
    private final String prefix;
    private final FileDigests digests;
    private final @Nullable DiskCache notes;
    private final Map<List<Object>, ReadFiles> hashed = new HashMap<>();

    /**
     * Reads nothing yet.
     *
     * @param prefix comes before the names of its files in messages
     * @param notes where the digest of a large selection is kept whole; null if its files must be listed one by one
     */
    LocalDirectory(BuildContext tree, String prefix, FileDigests digests, @Nullable DiskCache notes) {
        this.notes = notes;
        this.tree = tree;
        this.prefix = prefix;
        this.digests = digests;
    }

    ReadFiles copied(Copy copy) throws InterruptedException {
        List<Object> key = List.of(
                copy.sources(), copy.options().excludes(), copy.options().parents());
        return once(key, () -> CopySource.find(tree, "/", copy, mtime -> mtime), false);
    }

    ReadFiles mounted(String source) throws InterruptedException {
        return once(List.of(source), () -> CopySource.find(tree, "/", source, mtime -> mtime), true);
    }

    ReadFiles whole() throws InterruptedException {
        return mounted(".");
    }

    private ReadFiles once(List<Object> key, Supplier<List<CopySource>> find, boolean mounted)
            throws InterruptedException {
        ReadFiles files = hashed.get(key);
        if (files == null) {
            files = noted(key, find.get(), mounted);
            hashed.put(key, files);
        }
        return files;
    }

    private ReadFiles noted(List<Object> selection, List<CopySource> sources, boolean mounted)
            throws InterruptedException {
        String stamp = SourceStamp.of(sources);
        int count = 0;
        for (CopySource source : sources) {
            count += 1 + source.contents().size();
        }
        if (notes == null || stamp == null || count < FEWEST_NOTED) {
            return hash(sources, mounted, stamp);
        }
        String key =
                "fingerprint " + AnswerFingerprint.VERSION + " " + tree.directory() + " " + mounted + " " + selection;
        String note = notes.getText(key).orElse("");
        if (note.startsWith(stamp + " ")) {
            return new ReadFiles(note.substring(stamp.length() + 1), stamp, List.of());
        }
        ReadFiles files = hash(sources, mounted, stamp);
        notes.putText(key, stamp + " " + files.digest());
        return files;
    }

    private ReadFiles hash(List<CopySource> sources, boolean mounted, @Nullable String stamp)
            throws InterruptedException {
        Hasher hasher = new Hasher();
        List<FileEntry> entries = new ArrayList<>();
        List<String> names = new ArrayList<>();
        for (CopySource source : sources) {
            FileEntry top = source.entry();
            boolean isRoot = top.path().equals("/");
            hasher.add(top.path())
                    .add(top.isDirectory())
                    .add(source.contents().size())
                    .add(List.copyOf(new TreeSet<>(source.onTheWay())));
            // A copy takes what a directory holds and not its mode. The mode of the checkout itself never counts.
            if (!top.isDirectory() || (mounted && !isRoot)) {
                entries.add(top);
                names.add(prefix + top.path().substring(1));
            }
            for (FileEntry entry : source.contents()) {
                entries.add(entry);
                names.add(prefix + (isRoot ? entry.path() : top.path() + entry.path()).substring(1));
            }
        }
        List<ReadFiles.Item> items = add(entries, names, hasher);
        return new ReadFiles(hasher.hex(), stamp, items);
    }

    private List<ReadFiles.Item> add(List<FileEntry> entries, List<String> names, Hasher hasher)
            throws InterruptedException {
        String[] contents = digests.of(entries.stream()
                .filter(entry -> entry.type() == FileEntry.Type.FILE)
                .toList());
        List<ReadFiles.Item> items = new ArrayList<>(entries.size());
        Map<Object, Integer> firstNames = new HashMap<>();

        int files = 0;
        for (FileEntry entry : entries) {
            String content = switch (entry.type()) {
                case FILE -> contents[files++];
                case SYMLINK -> "link to " + entry.linkTarget();
                case DIRECTORY, FIFO, CHARACTER_DEVICE, BLOCK_DEVICE -> entry.type() + " " + entry.device();
            };
            Object inode = entry.content().inode();
            Integer linkedTo = inode == null ? null : firstNames.putIfAbsent(inode, items.size());
            hasher.add(entry.path()).add(entry.mode()).add(content).add(linkedTo == null ? -1 : linkedTo);

            items.add(new ReadFiles.Item(names.get(items.size()), entry.mode(), content));
        }
        return items;
    }
}
