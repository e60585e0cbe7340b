package dev.modus.internal.backend.stepwise.docker;

import dev.modus.internal.files.tree.ByteText;
import dev.modus.internal.files.tree.FileEntry;
import dev.modus.internal.files.tree.FileTree;
import dev.modus.source.Diagnostic;
import dev.modus.source.ModusException;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The paths that the engine makes for a container's mounts and working directory. It makes them as root before anything
 * else happens, and a commit would keep them.
 */
final class MountPoints {
    private final Set<String> mounted = new HashSet<>();
    private final Set<String> targets = new HashSet<>();
    private final Set<String> directories = new HashSet<>();

    /** Finds which of the paths, and of the directories above them, an image lacks. */
    MountPoints(FileTree image, List<String> mounts, String workdir) {
        addMissing(image.resolve(workdir), image);
        for (String mount : mounts) {
            String path = image.resolve(mount);
            mounted.add(path);
            if (image.find(path) == null) {
                targets.add(path);
                addMissing(FileEntry.parentOf(path), image);
            }
        }
    }

    private void addMissing(String directory, FileTree files) {
        for (String path = directory; path.length() > 1 && files.find(path) == null; path = FileEntry.parentOf(path)) {
            directories.add(path);
        }
    }

    /** The container's files without these directories, so that a step that needs one makes it for its own owner. */
    FileTree hiddenIn(FileTree container) {
        return new FileTree() {
            @Override
            public @Nullable FileEntry find(String path) {
                return isHidden(path) ? null : container.find(path);
            }

            @Override
            public List<FileEntry> children(String directory, Predicate<String> names) {
                return container.children(
                        directory, name -> names.test(name) && !isHidden(FileEntry.child(directory, name)));
            }
        };
    }

    private boolean isHidden(String path) {
        return directories.contains(path) && !isMounted(path);
    }

    private Optional<String> mountOver(String path) {
        return mounted.stream()
                .filter(mount -> (path + "/").startsWith(mount + "/"))
                .findFirst();
    }

    boolean isMounted(String path) {
        return mountOver(path).isPresent();
    }

    /** What is left to make of a directory. The engine makes a mount point, and a read-only one takes no change. */
    String toMake(String directory) {
        return mounted.contains(directory) ? FileEntry.parentOf(directory) : directory;
    }

    /** Throws if a file that is meant for the layer would go into a mount instead. */
    void requireOutside(String path) {
        mountOver(path).ifPresent(mount -> {
            throw new ModusException(Diagnostic.error(
                            null,
                            "cannot put " + ByteText.quote(path)
                                    + " in the image, because a run of this merge has a mount at "
                                    + ByteText.quote(mount))
                    .withHelp("move this step out of the merge"));
        });
    }

    /** Notes entries that the step itself has made. They stay in the layer. */
    void keep(List<FileEntry> entries) {
        entries.forEach(entry -> directories.remove(entry.path()));
    }

    /** Notes directories that were made only to reach a place in a mount. */
    void drop(List<FileEntry> entries) {
        entries.forEach(entry -> directories.add(entry.path()));
    }

    /** The paths to leave out of the layer, unless a run has put something in them. */
    Set<String> leftOver() {
        Set<String> all = new HashSet<>(targets);
        all.addAll(directories);
        return all;
    }
}
