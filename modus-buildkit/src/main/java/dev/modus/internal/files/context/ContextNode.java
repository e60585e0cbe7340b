package dev.modus.internal.files.context;

import dev.modus.internal.files.tree.ByteContent;
import dev.modus.internal.files.tree.ByteText;
import dev.modus.internal.files.tree.Content;
import dev.modus.internal.files.tree.FileEntry;
import dev.modus.internal.files.tree.Owner;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * One file or directory of the context. It reads the disk lazily and only once, so a build sees a single state of it.
 */
final class ContextNode {
    private final IgnoreRules rules;
    private final @Nullable ContextNode parent;
    private final Path location;
    private final String path;
    private IgnoreRules.@Nullable Verdict verdict;
    private @Nullable Boolean visible;
    private @Nullable FileEntry entry;
    private @Nullable Map<String, ContextNode> children;

    ContextNode(IgnoreRules rules, @Nullable ContextNode parent, Path location, String path) {
        this.rules = rules;
        this.parent = parent;
        this.location = location;
        this.path = path;
    }

    /** Whether a copy can see this: it is not ignored, or it is a directory in which an exception keeps something. */
    boolean isVisible() {
        if (visible == null) {
            visible = !verdict().ignored() || (rules.mayKeepBelow(relativePath()) && holdsVisible());
        }
        return visible;
    }

    private boolean holdsVisible() {
        if (!Files.isDirectory(location, LinkOption.NOFOLLOW_LINKS)) {
            return false;
        }
        for (ContextNode child : children().values()) {
            if (child.isVisible()) {
                return true;
            }
        }
        return false;
    }

    private IgnoreRules.Verdict verdict() {
        if (verdict == null) {
            verdict = parent == null ? IgnoreRules.Verdict.ROOT : rules.judge(relativePath(), parent.verdict());
        }
        return verdict;
    }

    /** All that a directory holds, ignored or not, in UTF-8 byte order. Other files hold nothing. */
    Map<String, ContextNode> children() {
        if (children == null) {
            children = entry().isDirectory() ? list() : Map.of();
        }
        return children;
    }

    private Map<String, ContextNode> list() {
        Map<String, ContextNode> found = new TreeMap<>(ByteText::compare);
        try (DirectoryStream<Path> listing = Files.newDirectoryStream(location)) {
            for (Path child : listing) {
                String name = HostNames.text(child.getFileName());
                found.put(name, new ContextNode(rules, this, child, FileEntry.child(path, name)));
            }
        } catch (DirectoryIteratorException e) {
            throw ContextFile.unreadable(relativePath(), Objects.requireNonNull(e.getCause()));
        } catch (IOException e) {
            // Users ignore a directory when it is unreadable, so that must work even if there are `!` rules.
            if (!(e instanceof AccessDeniedException && verdict().ignored())) {
                throw ContextFile.unreadable(relativePath(), e);
            }
        }
        return found;
    }

    FileEntry entry() {
        if (entry == null) {
            try {
                entry = describe(FileStatus.of(location));
            } catch (IOException e) {
                throw ContextFile.unreadable(relativePath(), e);
            }
        }
        return entry;
    }

    private FileEntry describe(FileStatus status) throws IOException {
        Content content = ByteContent.EMPTY;
        String target = "";
        int mode = status.mode() & 07777;
        if (status.isRegularFile()) {
            content = new ContextFile(location, relativePath(), status);
        } else if (status.type() == FileEntry.Type.SYMLINK) {
            target = HostNames.text(Files.readSymbolicLink(location));
            mode = 0777;
        }
        return new FileEntry(
                path,
                status.type(),
                mode,
                Owner.ROOT,
                status.mtime(),
                content,
                target,
                status.deviceNumber(),
                Map.of());
    }

    private String relativePath() {
        return parent == null ? "." : path.substring(1);
    }
}
