package dev.modus.internal.status;

import dev.modus.internal.files.context.HostNames;
import dev.modus.internal.transport.remote.GitProcess;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/**
 * Checks the files of one commit out into a directory, as they are asked for. Git does the writing, so line ends and
 * filters apply as in any checkout. An archive would not do, since {@code export-ignore} leaves files out of one.
 */
final class CommitTree {
    private static final String SUBMODULE = "160000";

    private final LocalGit own;
    private final LocalGit apart;
    private final Path workTree;
    private final Path copy;
    private final List<Path> unreadSubmodules;

    // The mode and the object of each path that is not written yet, as `git ls-files --stage` prints them.
    private final NavigableMap<String, String> pending = new TreeMap<>();

    /**
     * Lists the commit.
     *
     * @param own starts in {@code workTree}, which is the top of the user's repository
     * @param unreadSubmodules receives each submodule whose files are left out and may have changed
     */
    CommitTree(LocalGit own, Path workTree, String commit, Path copy, List<Path> unreadSubmodules)
            throws IOException, InterruptedException {
        this.own = own;
        this.workTree = workTree;
        this.copy = Files.createDirectories(copy);
        this.unreadSubmodules = unreadSubmodules;
        this.apart = own.withWorkTree(copy);
        apart.run("", "read-tree", commit);
        for (String entry : apart.run("", "ls-files", "--stage", "-z").split("\0", -1)) {
            int tab = entry.indexOf('\t');
            if (tab >= 0) {
                pending.put(entry.substring(tab + 1), entry.substring(0, tab));
            }
        }
    }

    /** Writes the file, link or submodule at a path, if there is one. It does not write what a directory holds. */
    void writeEntry(String path) throws IOException, InterruptedException {
        write(pending.subMap(path, true, path, true));
    }

    /** Writes all that is below a directory. The empty path is the top. */
    void writeBelow(String path) throws IOException, InterruptedException {
        write(path.isEmpty() ? pending : pending.subMap(path + '/', path + (char) ('/' + 1)));
    }

    private void write(Map<String, String> entries) throws IOException, InterruptedException {
        if (entries.isEmpty()) {
            return;
        }
        apart.run(String.join("\0", entries.keySet()) + "\0", "checkout-index", "-z", "--stdin");
        for (Map.Entry<String, String> entry : new ArrayList<>(entries.entrySet())) {
            if (entry.getValue().startsWith(SUBMODULE)) {
                writeSubmodule(entry.getKey(), entry.getValue().split(" ", -1)[1]);
            }
        }
        entries.clear();
    }

    private void writeSubmodule(String path, String commit) throws IOException, InterruptedException {
        Path there = workTree.resolve(HostNames.path(path));
        Path target = copy.resolve(HostNames.path(path));
        Path pointer = there.resolve(".git");
        if (!Files.exists(pointer)) {
            // It was never checked out, so it is empty on both sides. That hides nothing only if it has the same
            // commit.
            if (!own.run("", "ls-files", "--stage", "-z").contains(" " + commit + " 0\t" + path + "\0")) {
                unreadSubmodules.add(there);
            }
            return;
        }
        try {
            new CommitTree(own.in(there), there, commit, target, unreadSubmodules).writeBelow("");
        } catch (GitProcess.Failure e) {
            unreadSubmodules.add(there);
        }
        // Any checkout of a submodule has this file, which says where its repository is.
        if (Files.isRegularFile(pointer, LinkOption.NOFOLLOW_LINKS)) {
            Files.copy(pointer, target.resolve(".git"), StandardCopyOption.COPY_ATTRIBUTES);
        }
    }
}
