package dev.modus.internal.files.layer;

import dev.modus.internal.files.tree.ByteText;
import dev.modus.internal.files.tree.FileEntry;
import dev.modus.internal.files.tree.FileTree;
import dev.modus.internal.files.tree.Owner;
import dev.modus.internal.util.Text;
import dev.modus.source.Diagnostic;
import dev.modus.source.ModusException;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The file system that a stack of layers makes. It is immutable, and shares what is unchanged with the one below. */
public final class ImageTree implements FileTree {
    /** The file system of an image with no layers. */
    public static final ImageTree EMPTY = new ImageTree(null);

    /** What a name starts with when it marks a deletion. */
    public static final String WHITEOUT = ".wh.";

    private static final String OPAQUE = WHITEOUT + WHITEOUT + ".opq";

    /** Only the tree that made a node changes it, and only while that tree is being made. */
    private static final class Node {
        final ImageTree maker;
        final TreeMap<String, Node> children;
        FileEntry entry;

        Node(ImageTree maker, FileEntry entry, @Nullable Node original) {
            this.maker = maker;
            this.entry = entry;
            this.children = original == null ? new TreeMap<>(ByteText::compare) : new TreeMap<>(original.children);
        }
    }

    private final Node root;

    private ImageTree(@Nullable ImageTree below) {
        root = new Node(this, impliedDirectory("/"), below == null ? null : below.root);
    }

    /**
     * This tree with one more layer, applied as umoci does it. Members take effect in order, through the links that are
     * there by then. A deletion hides only what is below its layer, wherever it stands in it.
     */
    public ImageTree with(List<TarItem> layer) {
        ImageTree tree = new ImageTree(this);
        Set<String> added = new HashSet<>();
        for (TarItem item : layer) {
            String path = item.entry().path();
            if (path.contains("/" + WHITEOUT)) {
                tree.applyWhiteout(tree.resolveParent(path), added);
            } else if (!path.equals("/")) {
                String above = tree.resolveParent(path);
                tree.add(item, above);
                while (added.add(above)) {
                    above = FileEntry.parentOf(above);
                }
            }
        }
        return tree;
    }

    private void applyWhiteout(String marker, Set<String> added) {
        String directory = FileEntry.parentOf(marker);
        String name = FileEntry.nameOf(marker);
        Deque<FileEntry> hidden = new ArrayDeque<>();
        if (name.equals(OPAQUE)) {
            hidden.addAll(children(directory, any -> true));
        } else if (name.startsWith(WHITEOUT) && !name.equals(WHITEOUT)) {
            FileEntry entry = find(FileEntry.child(directory, name.substring(WHITEOUT.length())));
            if (entry != null) {
                hidden.add(entry);
            }
        }
        while (!hidden.isEmpty()) {
            FileEntry entry = hidden.pop();
            if (added.contains(entry.path())) {
                hidden.addAll(children(entry.path(), any -> true));
            } else {
                ownDirectory(FileEntry.parentOf(entry.path())).children.remove(entry.name());
            }
        }
    }

    private void add(TarItem item, String path) {
        FileEntry entry = (item.sameFileAs() == null ? item.entry() : linked(path, item.sameFileAs())).withPath(path);
        Node parent = ownDirectory(FileEntry.parentOf(path));
        Node replaced = parent.children.get(entry.name());
        parent.children.put(entry.name(), new Node(this, entry, entry.isDirectory() ? replaced : null));
    }

    private FileEntry linked(String path, String target) {
        FileEntry original = find(resolveParent(target));
        if (original == null || original.isDirectory()) {
            throw new ModusException(Diagnostic.error(
                    null,
                    "a layer makes " + Text.quote(path) + " a hard link to " + Text.quote(target)
                            + ", which is no file in the image"));
        }
        return original;
    }

    private String resolveParent(String path) {
        String directory = FileEntry.parentOf(path);
        Node node = node(directory);
        return node != null && node.entry.isDirectory()
                ? path
                : FileEntry.child(resolve(directory), FileEntry.nameOf(path));
    }

    /** The directory at a path as a node that this tree may change. An archive need not list its directories. */
    private Node ownDirectory(String path) {
        Node node = root;
        for (String name : names(path)) {
            Node child = node.children.get(name);
            if (child == null || !child.entry.isDirectory()) {
                child = new Node(this, impliedDirectory(FileEntry.child(node.entry.path(), name)), null);
            } else if (child.maker != this) {
                child = new Node(this, child.entry, child);
            }
            node.children.put(name, child);
            node = child;
        }
        return node;
    }

    private static FileEntry impliedDirectory(String path) {
        return FileEntry.directory(path, 0755, Owner.ROOT, Instant.EPOCH);
    }

    @Override
    public @Nullable FileEntry find(String path) {
        Node node = node(path);
        return node == null ? null : node.entry;
    }

    @Override
    public List<FileEntry> children(String directory, Predicate<String> names) {
        Node node = node(directory);
        List<FileEntry> found = new ArrayList<>();
        if (node != null) {
            node.children.forEach((name, child) -> {
                if (names.test(name)) {
                    found.add(child.entry);
                }
            });
        }
        return found;
    }

    private @Nullable Node node(String path) {
        Node node = root;
        for (String name : names(path)) {
            node = node == null ? null : node.children.get(name);
        }
        return node;
    }

    private static String[] names(String path) {
        return path.length() == 1 ? new String[0] : path.substring(1).split("/", -1);
    }
}
