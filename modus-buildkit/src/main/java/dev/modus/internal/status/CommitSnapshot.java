package dev.modus.internal.status;

import dev.modus.internal.files.context.HostNames;
import dev.modus.internal.image.oci.HostDirectories;
import dev.modus.internal.image.oci.TempPath;
import dev.modus.internal.transport.remote.GitProcess;
import dev.modus.internal.util.Text;
import dev.modus.source.Diagnostic;
import dev.modus.source.FileOpener;
import dev.modus.source.ModusException;
import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;

/**
 * The files of a repository as they were at a commit, under the paths that they have in the work tree. They are written
 * to a temporary folder when they are asked for. The user's index and work tree are only read.
 */
public final class CommitSnapshot implements FileOpener, AutoCloseable {
    private static final int MOST_LINKS = 40;

    private final String name;
    private final TempPath temp;
    private final Path top;
    private final Path copy;
    private final CommitTree tree;
    private final List<Path> unreadSubmodules = new ArrayList<>();

    private CommitSnapshot(String ref, Path context, TempPath temp, Map<String, String> environment)
            throws IOException, InterruptedException {
        Path scratch = HostDirectories.createPrivate(temp.path()).toRealPath();
        LocalGit git = new LocalGit(context, scratch, environment);
        this.name = Text.printable(ref);
        this.temp = temp;
        this.top = HostNames.path(git.line("rev-parse", "--show-toplevel")).toRealPath();
        this.copy = scratch.resolve("files");
        this.tree = new CommitTree(git.in(top), top, commit(ref, git), copy, unreadSubmodules);
    }

    /**
     * Finds a commit in the repository that holds a context.
     *
     * @throws ModusException if there is no such repository or commit
     */
    public static CommitSnapshot of(String ref, Path context, Map<String, String> environment)
            throws InterruptedException {
        TempPath temp = TempPath.in(HostDirectories.temporary(environment));
        try {
            return new CommitSnapshot(ref, context, temp, environment);
        } catch (IOException e) {
            temp.close();
            throw new ModusException(
                    Diagnostic.error(
                            null, "--since cannot read the git repository of " + context + ": " + Text.reason(e)),
                    e);
        } catch (InterruptedException | RuntimeException e) {
            temp.close();
            throw e;
        }
    }

    private static String commit(String ref, LocalGit git) throws IOException, InterruptedException {
        try {
            // No ref starts with a dash, and git would take one for an option.
            String object = ref.startsWith("-") ? "" : git.line("rev-parse", "--verify", "--quiet", ref);
            if (object.matches("[0-9a-f]+")) {
                return git.line("rev-parse", "--verify", "--quiet", object + "^{commit}");
            }
        } catch (GitProcess.Failure e) {
            // The error below says more than git does.
        }
        boolean shallow = git.line("rev-parse", "--is-shallow-repository").equals("true");
        throw new ModusException(
                Diagnostic.error(null, "--since: the repository has no commit " + Text.quote(ref))
                        .withHelp(
                                shallow
                                        ? "this is a shallow clone: run `git fetch --unshallow`, or give actions/checkout `fetch-depth: 0`"
                                        : "name one commit, such as HEAD~1, origin/main or $(git merge-base origin/main HEAD)"));
    }

    /** The ref as the user wrote it. */
    public String name() {
        return name;
    }

    /**
     * Returns the copy of a file or of a whole directory. Nothing exists there if the commit lacks it.
     *
     * @return empty if the path leads out of the repository
     */
    Optional<Path> find(Path path) throws IOException, InterruptedException {
        Path real = resolve(path);
        if (!real.startsWith(top)) {
            return Optional.empty();
        }
        tree.writeBelow(relative(real));
        Path copied = copyOf(real);
        CheckoutModes.match(copied, real);
        return Optional.of(copied);
    }

    /** As {@link #find}, for a path that must be in the repository. */
    public Path require(Path path) throws IOException, InterruptedException {
        return find(path).orElseThrow(() -> new IOException("it is not in the repository"));
    }

    /** Follows the links of a path as the commit has them, so that none can lead back to a file of the work tree. */
    private Path resolve(Path path) throws IOException, InterruptedException {
        Path absolute = path.toAbsolutePath();
        Path at = Objects.requireNonNull(absolute.getRoot());
        Deque<Path> names = new ArrayDeque<>();
        absolute.forEach(names::add);
        for (int links = 0; !names.isEmpty(); ) {
            Path next = at.resolve(names.remove()).normalize();
            if (next.startsWith(top)) {
                tree.writeEntry(relative(next));
            }
            Path entry = next.startsWith(top) ? copyOf(next) : next;
            if (!Files.isSymbolicLink(entry)) {
                at = next;
            } else if (++links > MOST_LINKS) {
                throw new IOException("too many levels of symbolic links");
            } else {
                Path target = Files.readSymbolicLink(entry);
                at = Objects.requireNonNullElse(target.getRoot(), at);
                for (int i = target.getNameCount() - 1; i >= 0; i--) {
                    names.push(target.getName(i));
                }
            }
        }
        return at;
    }

    private String relative(Path real) {
        return HostNames.text(top.relativize(real));
    }

    private Path copyOf(Path real) {
        return copy.resolve(top.relativize(real));
    }

    @Override
    public InputStream open(String path) throws IOException {
        return Files.newInputStream(file(path));
    }

    @Override
    public String identity(String path) throws IOException {
        return file(path).toString();
    }

    private Path file(String path) throws IOException {
        try {
            return require(HostNames.path(path));
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new InterruptedIOException();
        }
    }

    /** Returns a submodule whose earlier files were needed and are not there, as in a shallow clone. */
    Optional<String> unreadSubmodule() {
        return unreadSubmodules.stream().findFirst().map(this::relative);
    }

    /** Puts the paths of the work tree into a message, in place of the temporary ones. */
    public String withOwnPaths(String message) {
        return message.replace(copy.toString(), top.toString());
    }

    @Override
    public void close() {
        temp.close();
    }
}
