package dev.modus.internal.backend.stepwise.docker;

import dev.modus.build.Secret;
import dev.modus.internal.files.copy.Changes;
import dev.modus.internal.files.tree.ByteContent;
import dev.modus.internal.files.tree.FileEntry;
import dev.modus.internal.files.tree.FileTree;
import dev.modus.internal.files.tree.Owner;
import dev.modus.internal.step.RunMount;
import dev.modus.internal.util.Text;
import dev.modus.plan.Mount;
import dev.modus.source.Diagnostic;
import dev.modus.source.ModusException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/**
 * Secrets that are copied into the container as files, and removed before the commit. That is quicker than mounting them,
 * because a mount point has to be edited out of the layer.
 */
final class SecretFiles {
    private static final String USE_BUILDKIT = "or use --backend buildkit";

    private final List<String> files = new ArrayList<>();
    private final List<String> directories = new ArrayList<>();

    /** The secrets that can be copied: those with no options, at a free path outside all other mounts. */
    static List<RunMount> among(List<RunMount> mounts, FileTree image) {
        return mounts.stream()
                .filter(secret ->
                        secret.kind() == Mount.Kind.SECRET && secret.mount().options() == null)
                .filter(secret -> image.find(image.resolve(secret.path())) == null)
                .filter(secret -> mounts.stream()
                        .noneMatch(other -> image.resolve(secret.path()).startsWith(image.resolve(other.path()) + "/")))
                .toList();
    }

    /** Adds the secrets, by their paths, to the changes that a container is about to get. */
    void add(Map<String, Secret> secrets, Owner user, Changes changes) {
        List<FileEntry> before = changes.entries();
        secrets.forEach((path, secret) -> {
            if (changes.find(path) != null) {
                throw new ModusException(Diagnostic.error(
                                null,
                                "this builder cannot put a secret at " + Text.quote(path)
                                        + ", where the merge has put a file")
                        .withHelp("choose another path, " + USE_BUILDKIT));
            }
            changes.makeDirectories(FileEntry.parentOf(path), Owner.ROOT);
            changes.put(FileEntry.file(path, 0400, user, Instant.now(), new ByteContent(secret.reveal())));
        });
        changes.entries().stream()
                .filter(entry -> !before.contains(entry))
                .forEach(entry -> (entry.isDirectory() ? directories : files).add(0, entry.path()));
    }

    /**
     * Removes the secrets with the image's own {@code rm}, because the API cannot delete a file.
     *
     * @return the directories that were made for them, if the image's {@code rmdir} could not remove them all
     */
    List<String> remove(Container container) throws InterruptedException {
        // No -f: a secret that a command has moved is still in the layer.
        if (!files.isEmpty() && !succeeds("rm", files, container)) {
            throw new ModusException(
                    Diagnostic.error(null, "cannot remove the secret at " + Text.quote(files.get(0)) + " again")
                            .withHelp("leave the secret in place and `rm` in the image, " + USE_BUILDKIT));
        }
        return directories.isEmpty() || succeeds("rmdir", directories, container) ? List.of() : directories;
    }

    private static boolean succeeds(String program, List<String> paths, Container container)
            throws InterruptedException {
        List<String> command = new ArrayList<>(List.of(program));
        command.addAll(paths);
        return container.succeeds(command, "/");
    }
}
