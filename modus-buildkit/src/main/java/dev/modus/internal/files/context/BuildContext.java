package dev.modus.internal.files.context;

import dev.modus.internal.files.tree.FileEntry;
import dev.modus.internal.files.tree.FileTree;
import dev.modus.internal.util.Text;
import dev.modus.plan.Folder;
import dev.modus.source.Diagnostic;
import dev.modus.source.ModusException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NotDirectoryException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * A directory as {@code copy} sees it: without what {@code .dockerignore} hides, owned by 0:0, and with links that lead
 * nowhere outside it. It serves one build, from any number of threads. Faults are {@link ModusException}s that name the
 * file, also from the streams of its files.
 */
public final class BuildContext implements FileTree {
    private final Path directory;
    private final String ignoreFile;
    private final IgnoreRules rules;
    private final ContextNode root;
    private final Map<String, ContextNode> directories = new HashMap<>();

    private BuildContext(Path directory, String ignoreFile, IgnoreRules rules) {
        this.ignoreFile = ignoreFile;
        this.rules = rules;
        this.directory = directory;
        this.root = new ContextNode(rules, null, directory, "/");
    }

    /** Reads the {@code .dockerignore} of a directory, such as the context or a named one, and nothing else yet. */
    public static BuildContext open(Path directory, Consumer<Diagnostic> notices) {
        Path real = realDirectory(directory, "the context ");
        return new BuildContext(real, IgnoreRules.FILE_NAME, IgnoreRules.read(real, IgnoreRules.FILE_NAME, notices));
    }

    /** Opens a folder of a context under its own ignore file. A link may lead to either, but not out of the context. */
    public static BuildContext openFolder(Path context, Folder folder, Consumer<Diagnostic> notices) {
        Path root = realDirectory(context, "the context ");
        Path real = realDirectory(inside(root, folder.path()), "the folder ");
        inside(root, folder.ignoreFile());
        return new BuildContext(real, folder.ignoreFile(), IgnoreRules.read(root, folder.ignoreFile(), notices));
    }

    /** Opens a directory with nothing hidden. */
    public static BuildContext openWhole(Path directory) {
        return new BuildContext(realDirectory(directory, ""), IgnoreRules.FILE_NAME, IgnoreRules.ofExcludes(List.of()));
    }

    private static Path inside(Path root, String name) {
        Path path = root.resolve(HostNames.path(name));
        try {
            if (Files.exists(path) && !path.toRealPath().startsWith(root)) {
                throw new ModusException(Diagnostic.error(null, Text.quote(name) + " leads out of the context " + root)
                        .withHelp("use a context that holds what the link points to"));
            }
            return path;
        } catch (IOException e) {
            throw ContextFile.unreadable(name, e);
        }
    }

    private static Path realDirectory(Path directory, String kind) {
        try {
            Path real = directory.toRealPath();
            if (!Files.isDirectory(real)) {
                throw new NotDirectoryException(real.toString());
            }
            return real;
        } catch (IOException e) {
            throw new ModusException(
                    Diagnostic.error(null, "cannot read " + kind + directory + ": " + Text.reason(e)), e);
        }
    }

    /** The patterns that hide parts of the directory, in the form that BuildKit takes. */
    public List<String> ignorePatterns() {
        return rules.patterns();
    }

    /** The directory, with its links resolved. */
    public Path directory() {
        return directory;
    }

    /**
     * All that copies of the given sources need, and no more: what they match, everything below that, and the
     * directories and links on the way. Depth first, siblings in UTF-8 byte order, without the root.
     */
    public List<FileEntry> neededBy(Collection<String> sources) {
        Set<String> onTheWay = new HashSet<>();
        Set<String> whole = new HashSet<>();
        Consumer<FileEntry> passed = entry -> onTheWay.add(entry.path());
        for (String source : sources) {
            for (String match : expand(source, passed)) {
                whole.add(resolve(match, passed));
            }
        }
        if (whole.contains("/")) {
            return descendants("/");
        }
        return descendants("/", path -> onTheWay.contains(path) || isWithin(path, whole));
    }

    private static boolean isWithin(String path, Set<String> directories) {
        for (String above = path; above.length() > 1; above = FileEntry.parentOf(above)) {
            if (directories.contains(above)) {
                return true;
            }
        }
        return false;
    }

    /** The error for a source that is not there, which says so if it is only hidden, or else names a near one. */
    @Override
    public synchronized Diagnostic missing(String source) {
        String path = resolve(source);
        Diagnostic error = Diagnostic.error(
                null, Text.quote(source.replaceFirst("^/", "")) + " is not in the context " + directory);
        if (node(path) != null) {
            return error.withHelp(ignoreFile + " hides it; add the line `!" + path.substring(1) + "`");
        }
        return children(FileEntry.parentOf(path), FileEntry.nameOf(path)::equalsIgnoreCase).stream()
                .findFirst()
                .map(near ->
                        error.withHelp("did you mean " + Text.quote(near.path().substring(1)) + "?"))
                .orElse(error);
    }

    @Override
    public synchronized @Nullable FileEntry find(String path) {
        ContextNode node = node(path);
        return node != null && node.isVisible() ? node.entry() : null;
    }

    @Override
    public synchronized List<FileEntry> children(String path, Predicate<String> names) {
        ContextNode node = node(path);
        List<FileEntry> found = new ArrayList<>();
        if (node != null && node.isVisible()) {
            directories.put(path, node);
            node.children().forEach((name, child) -> {
                if (names.test(name) && child.isVisible()) {
                    found.add(child.entry());
                }
            });
        }
        return found;
    }

    /** Finds a path through directory listings, so that the operating system never interprets it. */
    private @Nullable ContextNode node(String path) {
        ContextNode parent = directories.get(FileEntry.parentOf(path));
        if (parent != null && path.length() > 1) {
            return parent.children().get(FileEntry.nameOf(path));
        }
        ContextNode node = root;
        for (String name : path.split("/", -1)) {
            if (node != null && !name.isEmpty()) {
                node = node.children().get(name);
            }
        }
        return node;
    }
}
