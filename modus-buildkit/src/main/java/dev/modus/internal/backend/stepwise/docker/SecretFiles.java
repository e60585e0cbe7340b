package dev.modus.internal.backend.stepwise.docker;

import dev.modus.build.Secret;
import dev.modus.internal.files.copy.Changes;
import dev.modus.internal.files.tree.ByteContent;
import dev.modus.internal.files.tree.FileEntry;
import dev.modus.internal.files.tree.Owner;
import dev.modus.internal.util.Text;
import dev.modus.source.Diagnostic;
import dev.modus.source.ModusException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** The Engine API has no mount for secrets. They are copied into the container as files, and removed before the commit. */
final class SecretFiles {
    private static final String USE_BUILDKIT = "or use --backend buildkit";

    private final List<String> files = new ArrayList<>();
    private final List<String> directories = new ArrayList<>();

    /** Adds the secrets, by their paths, to the changes that a container is about to get. */
    void add(Map<String, Secret> secrets, Owner user, List<String> caches, Changes changes) {
        List<FileEntry> before = changes.entries();
        secrets.forEach((path, secret) -> {
            if (caches.stream().anyMatch(cache -> path.startsWith(cache + "/"))) {
                throw noPlace(path, "in a cache that other steps can read");
            } else if (changes.find(path) != null) {
                throw noPlace(path, "where the image has a file");
            }
            changes.makeDirectories(FileEntry.parentOf(path), Owner.ROOT);
            changes.put(FileEntry.file(path, 0400, user, Instant.now(), new ByteContent(secret.reveal())));
        });
        changes.entries().stream()
                .filter(entry -> !before.contains(entry))
                .forEach(entry -> (entry.isDirectory() ? directories : files).add(0, entry.path()));
    }

    private static ModusException noPlace(String path, String place) {
        return new ModusException(
                Diagnostic.error(null, "this builder cannot put a secret at " + Text.quote(path) + ", " + place)
                        .withHelp("choose another path, " + USE_BUILDKIT));
    }

    /** The API cannot delete a file, so the image's own {@code rm} does. Returns the directories that were made for the secrets, if the image's {@code rmdir} could not remove them all. */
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
