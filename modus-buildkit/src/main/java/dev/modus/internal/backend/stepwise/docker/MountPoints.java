package dev.modus.internal.backend.stepwise.docker;

import dev.modus.internal.files.tree.FileEntry;
import dev.modus.internal.files.tree.FileTree;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The paths that the engine makes for a container's mounts and working directory. It makes them as root before anything
 * else happens, and a commit would keep them.
 */
final class MountPoints {
    private final Set<String> targets = new HashSet<>();
    private final Set<String> directories = new HashSet<>();

    /** Finds which of the paths, and of the directories above them, an image lacks. */
    MountPoints(EngineClient docker, Snapshot image, List<String> mounts, String workdir) {
        if (mounts.isEmpty() && workdir.equals("/")) {
            return;
        }
        try (Container container = Container.toRead(docker, image);
                ContainerFiles files = container.files()) {
            addMissing(files.resolve(workdir), files);
            for (String mount : mounts) {
                String path = files.resolve(mount);
                if (files.find(path) == null) {
                    targets.add(path);
                    addMissing(FileEntry.parentOf(path), files);
                }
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
                return directories.contains(path) ? null : container.find(path);
            }

            @Override
            public List<FileEntry> children(String directory, Predicate<String> names) {
                return container.children(
                        directory, name -> names.test(name) && !directories.contains(FileEntry.child(directory, name)));
            }
        };
    }

    /** Notes entries that the step itself has made. They stay in the layer. */
    void keep(List<FileEntry> entries) {
        entries.forEach(entry -> directories.remove(entry.path()));
    }

    /** The paths to leave out of the layer, unless a run has put something in them. */
    Set<String> leftOver() {
        Set<String> all = new HashSet<>(targets);
        all.addAll(directories);
        return all;
    }
}
