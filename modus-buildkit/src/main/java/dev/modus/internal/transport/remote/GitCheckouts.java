package dev.modus.internal.transport.remote;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.modus.internal.files.context.BuildContext;
import dev.modus.internal.files.tree.ByteText;
import dev.modus.internal.files.tree.FileEntry;
import dev.modus.internal.files.tree.FileTree;
import dev.modus.internal.files.usage.CacheItem;
import dev.modus.internal.files.usage.UsageLog;
import dev.modus.internal.image.oci.Digest;
import dev.modus.internal.image.oci.HostDirectories;
import dev.modus.internal.image.oci.TempPath;
import dev.modus.internal.step.GitRefs;
import dev.modus.internal.util.Text;
import dev.modus.plan.Git;
import dev.modus.source.Diagnostic;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The checkouts of {@code git}, with their submodules, cached under their commits. The remote is asked where a branch or
 * a tag points each time, and not at all for a commit that is cached. Threads and processes may share it.
 */
public final class GitCheckouts {
    /** Each directory in it is a finished checkout. One with {@code .git} has a digest of its remote and ref in its name. */
    public static final String DIRECTORY = "git-v1";

    /** A commit, and the full name of the ref that led to it, which is the commit again if there was none. */
    private record Revision(String commit, String name) {}

    private final Path directory;
    private final UsageLog usage;
    private final Map<String, String> environment;

    public GitCheckouts(Path cache, Map<String, String> environment) {
        this.directory = cache.resolve(DIRECTORY);
        this.usage = new UsageLog(cache);
        this.environment = environment;
    }

    /** The commit that a ref stands for now. It fetches no files. */
    public String commit(Git source) throws IOException, InterruptedException {
        if (GitRefs.isCommit(source.ref())) {
            return source.ref();
        }
        // A prune would take git's temporary files for those of an older Modus if there were no lease.
        TempPath lease = usage.lease();
        try (lease) {
            return resolve(source).commit();
        }
    }

    /** The files of a checkout. They stay readable while the caller holds a {@link UsageLog#lease}. */
    public Fetched fetch(Git source) throws IOException, InterruptedException {
        Revision revision = resolve(source);
        String remote = UrlLogin.of(source.url()).url() + " " + revision.name();
        Path checkout = directory.resolve(revision.commit()
                + (source.keepGitDir() ? "-" + Digest.of(remote.getBytes(UTF_8)).hex() : ""));
        usage.mark(CacheItem.Kind.CHECKOUT.markName(checkout.getFileName().toString()));
        boolean cached = Files.isDirectory(checkout);
        if (!cached) {
            try (TempPath temp = TempPath.in(HostDirectories.createPrivate(directory))) {
                checkOut(source, revision, Files.createDirectory(temp.path()));
                keep(temp, checkout);
            }
        }
        return new Fetched(new Checkout(BuildContext.openWhole(checkout)), revision.commit(), cached);
    }

    private static void keep(TempPath temp, Path checkout) throws IOException {
        try {
            temp.moveTo(checkout);
        } catch (IOException e) {
            // Another build may have made the same checkout meanwhile.
            if (!Files.isDirectory(checkout)) {
                throw e;
            }
        }
    }

    /** As in BuildKit, a branch wins over a tag of the same name. */
    private Revision resolve(Git source) throws IOException, InterruptedException {
        String ref = source.ref().isEmpty() ? "HEAD" : source.ref();
        if (GitRefs.isCommit(ref)) {
            return new Revision(ref, ref);
        }
        String url = UrlLogin.of(source.url()).url();
        Map<String, String> commits = new HashMap<>();
        Map<String, String> aliases = new HashMap<>();
        for (String line : git(source)
                .run(directory, "ls-remote", "--symref", "--", url, ref, ref + "^{}")
                .split("\n", -1)) {
            String[] fields = line.split("\t", 2);
            if (fields.length == 2 && fields[0].startsWith("ref: refs/")) {
                aliases.put(fields[1], fields[0].substring("ref: ".length()));
            } else if (fields.length == 2 && fields[0].matches("[0-9a-f]+")) {
                commits.put(fields[1], fields[0]);
            }
        }
        for (String name : List.of(ref, "refs/" + ref, "refs/heads/" + ref, "refs/tags/" + ref)) {
            String commit = commits.getOrDefault(name + "^{}", commits.get(name));
            if (commit != null) {
                return new Revision(commit, aliases.getOrDefault(name, name.startsWith("refs/") ? name : commit));
            }
        }
        throw new IOException(url + " has no "
                + (source.ref().isEmpty() ? "default branch" : "branch or tag " + Text.quote(ref))
                + (ref.matches("[0-9a-f]{4,}") ? "; write a commit with all its digits" : ""));
    }

    private void checkOut(Git source, Revision revision, Path work) throws IOException, InterruptedException {
        GitCommand git = git(source);
        String url = UrlLogin.of(source.url()).url();
        String commit = revision.commit();
        git.run(
                work,
                "init",
                "--quiet",
                "--template=",
                "--object-format=" + (commit.length() == 40 ? "sha1" : "sha256"));
        git.run(work, "remote", "add", "--", "origin", url);
        String refspec = revision.name().equals(commit) ? commit : "+" + revision.name() + ":" + revision.name();
        boolean shallow = git.succeeds(
                work, "fetch", "--quiet", "--update-head-ok", "--no-tags", "--depth=1", "--", "origin", refspec);
        if (!shallow || !git.succeeds(work, "cat-file", "-e", commit)) {
            // Some servers give no shallow history or no single commit, and a branch may have moved just now.
            String all = revision.name().equals(commit) ? "+refs/heads/*:refs/remotes/origin/*" : refspec;
            git.run(
                    work,
                    "fetch",
                    "--quiet",
                    "--update-head-ok",
                    "--tags",
                    shallow ? "--unshallow" : "--force",
                    "--",
                    "origin",
                    all);
            if (!git.succeeds(work, "cat-file", "-e", commit)) {
                throw new IOException(url + " has no commit " + commit);
            }
        }
        git.run(work, "checkout", "--quiet", "--force", "--detach", commit, "--");
        if (Files.exists(work.resolve(".gitmodules"))
                && !git.succeeds(
                        work, "submodule", "update", "--quiet", "--init", "--recursive", "--checkout", "--depth=1")) {
            git.run(work, "submodule", "update", "--quiet", "--init", "--recursive", "--checkout", "--force");
        }
        Files.deleteIfExists(work.resolve(".git/FETCH_HEAD"));
        if (!source.keepGitDir()) {
            removeGitDirectories(work);
        }
    }

    /** Git refuses to check out a file named {@code .git}, so each one belongs to the repository or to a submodule. */
    private static void removeGitDirectories(Path work) throws IOException {
        HostDirectories.remove(work.resolve(".git"));
        try (Stream<Path> files = Files.walk(work)) {
            for (Path link : files.filter(file -> file.endsWith(".git")).toList()) {
                HostDirectories.remove(link);
            }
        }
    }

    private GitCommand git(Git source) throws IOException {
        return new GitCommand(UrlLogin.of(source.url()), HostDirectories.createPrivate(directory), environment);
    }

    /** A checkout with the modes that it has in BuildKit, whatever the user's umask. */
    private record Checkout(FileTree files) implements FileTree {
        @Override
        public @Nullable FileEntry find(String path) {
            FileEntry entry = files.find(path);
            return entry == null ? null : withUsualMode(entry);
        }

        @Override
        public List<FileEntry> children(String directory, Predicate<String> names) {
            return files.children(directory, names).stream()
                    .map(Checkout::withUsualMode)
                    .toList();
        }

        @Override
        public Diagnostic missing(String source) {
            return Diagnostic.error(null, ByteText.quote(source) + " is not in the checkout");
        }

        private static FileEntry withUsualMode(FileEntry entry) {
            int mode = 0444 | (entry.mode() & 0200) | ((entry.mode() & 0100) == 0 ? 0 : 0111);
            return entry.type() == FileEntry.Type.SYMLINK ? entry : entry.withAccess(mode, entry.owner());
        }
    }
}
