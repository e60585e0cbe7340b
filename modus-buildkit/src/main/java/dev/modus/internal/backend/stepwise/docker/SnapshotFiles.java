package dev.modus.internal.backend.stepwise.docker;

import dev.modus.internal.files.tree.FileEntry;
import dev.modus.internal.files.tree.FileTree;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The files of a snapshot. The container through which they are read is created only when one of them is asked for. */
final class SnapshotFiles implements FileTree, AutoCloseable {
    private final EngineClient docker;
    private final Snapshot snapshot;
    private final boolean exactDirectories;
    private @Nullable Container container;
    private @Nullable ContainerFiles files;

    /** {@code exactDirectories} says whether the modes and owners of the directories on the way to a file matter. */
    SnapshotFiles(EngineClient docker, Snapshot snapshot, boolean exactDirectories) {
        this.exactDirectories = exactDirectories;
        this.docker = docker;
        this.snapshot = snapshot;
    }

    @Override
    public @Nullable FileEntry find(String path) {
        return files().find(path);
    }

    @Override
    public List<FileEntry> children(String directory, Predicate<String> names) {
        return files().children(directory, names);
    }

    private ContainerFiles files() {
        if (files == null) {
            container = Container.toRead(docker, snapshot);
            files = container.files();
            if (exactDirectories) {
                files.readDirectoriesExactly();
            }
        }
        return files;
    }

    @Override
    public void close() {
        if (files != null) {
            files.close();
        }
        if (container != null) {
            container.close();
        }
    }
}
