package dev.modus.internal.files.copy;

import dev.modus.internal.files.tree.Content;
import dev.modus.internal.files.tree.FileEntry;
import dev.modus.internal.files.tree.FileTree;
import dev.modus.internal.files.tree.Glob;
import dev.modus.internal.util.ImagePaths;
import dev.modus.plan.Copy;
import dev.modus.source.ModusException;
import java.io.IOException;
import java.io.InputStream;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * One file or directory that the source of a copy matched.
 *
 * @param entry what it is once links are followed, under the path that matched
 * @param contents for a directory, what is copied from below it, with that directory as the root
 * @param onTheWay the paths of the directories among the contents that are copied only because of something below them
 */
public record CopySource(FileEntry entry, List<FileEntry> contents, Set<String> onTheWay) {
    private static final String PIVOT = "/./";

    public CopySource(FileEntry entry, List<FileEntry> contents) {
        this(entry, contents, Set.of());
    }

    /**
     * Finds all that a copy reads: what its sources match, less what it excludes. With {@code ::parents}, each source
     * gives the directory that its paths start at. An archive is one file here, and {@link FileCopier} extracts it.
     *
     * @param workdir where a relative source starts
     * @param times gives each copy's mtime from that of the original
     */
    public static List<CopySource> find(FileTree tree, String workdir, Copy copy, UnaryOperator<Instant> times) {
        List<String> excludes = copy.options().excludes();
        List<CopySource> found = new ArrayList<>();
        for (String source : copy.sources()) {
            found.addAll(
                    copy.options().parents()
                            ? withParents(tree, workdir, source, excludes, times)
                            : find(tree, workdir, source, new CopyFilter("", excludes), times));
        }
        return found;
    }

    /** The directories that are kept start after {@code /./}, or else at the root. */
    private static List<CopySource> withParents(
            FileTree tree, String workdir, String source, List<String> excludes, UnaryOperator<Instant> times) {
        int pivot = source.indexOf(PIVOT);
        String start = pivot < 0 ? "/" : ImagePaths.resolve(workdir, source.substring(0, pivot + 1));
        String rest = pivot < 0
                ? ImagePaths.resolve(workdir, source)
                : ImagePaths.resolve("/", source.substring(pivot + PIVOT.length()));
        String whole = ImagePaths.clean(start + rest);
        if (Glob.fixedPart(whole).equals(whole) && tree.find(whole) == null && tree.find(tree.resolve(whole)) == null) {
            throw new ModusException(tree.missing(whole));
        }
        return find(tree, "/", start, new CopyFilter(rest.substring(1), excludes), times);
    }

    /**
     * Finds what a source matches. As in a Dockerfile, a wildcard may match nothing, and a plain path must exist.
     *
     * @param workdir where a relative source starts
     * @param times gives each copy's mtime from that of the original
     */
    public static List<CopySource> find(FileTree tree, String workdir, String source, UnaryOperator<Instant> times) {
        return find(tree, workdir, source, CopyFilter.ALL, times);
    }

    private static List<CopySource> find(
            FileTree tree, String workdir, String source, CopyFilter filter, UnaryOperator<Instant> times) {
        String path = ImagePaths.resolve(workdir, source);
        String fixed = Glob.fixedPart(path);
        if (!fixed.equals(path) && tree.find(tree.resolve(fixed)) == null) {
            throw new ModusException(tree.missing(fixed));
        }
        List<CopySource> found = new ArrayList<>();
        for (String match : tree.expand(path, passed -> {})) {
            FileEntry entry = tree.find(tree.resolve(match));
            if (entry == null) {
                throw new ModusException(tree.missing(match));
            }
            CopyFilter.Chosen below =
                    entry.isDirectory() ? filter.below(tree, entry.path()) : new CopyFilter.Chosen(List.of(), Set.of());
            int rootLength = entry.path().equals("/") ? 0 : entry.path().length();
            Object copy = new Object();
            found.add(new CopySource(
                    copyOf(entry, match, copy, times),
                    below.entries().stream()
                            .map(each -> copyOf(each, each.path().substring(rootLength), copy, times))
                            .toList(),
                    below.onTheWay().stream()
                            .map(each -> each.substring(rootLength))
                            .collect(Collectors.toSet())));
        }
        return found;
    }

    private static FileEntry copyOf(FileEntry original, String path, Object copy, UnaryOperator<Instant> times) {
        FileEntry entry = original.withPath(path).withMtime(times.apply(original.mtime()));
        return original.content().inode() == null ? entry : entry.withContent(new Copied(original.content(), copy));
    }

    /** Hard links stay linked within one copy, and are linked neither to the original nor to another copy of it. */
    private record Copied(Content original, Object copy) implements Content {
        @Override
        public long size() {
            return original.size();
        }

        @Override
        public InputStream open() throws IOException {
            return original.open();
        }

        @Override
        public String version() {
            return original.version();
        }

        @Override
        public boolean isSettled() {
            return original.isSettled();
        }

        @Override
        public @Nullable Object inode() {
            Object inode = original.inode();
            return inode == null ? null : List.of(copy, inode);
        }
    }
}
