package dev.modus.internal.backend.stepwise.docker;

import dev.modus.internal.files.layer.FlatImage;
import dev.modus.internal.files.tree.FileEntry;
import dev.modus.internal.files.tree.FileTree;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The directories that every container has. If the image lacks one, a copy has to make it, for the copy's owner. */
final class SystemDirectories {
    private static final Set<String> PATHS = Set.of("/dev", "/etc", "/proc", "/sys");

    private final Supplier<FlatImage> image;
    private final Set<String> inImage = new HashSet<>();
    private boolean imageWasRead;

    /** {@code image} downloads the container's image, which is the only sure way to tell. */
    SystemDirectories(Supplier<FlatImage> image) {
        this.image = image;
    }

    /** The files of a container that has not started, without the directories that are only the engine's. */
    FileTree hiddenIn(FileTree container) {
        return new FileTree() {
            @Override
            public @Nullable FileEntry find(String path) {
                return isLacking(path, container) ? null : container.find(path);
            }

            @Override
            public List<FileEntry> children(String directory, Predicate<String> names) {
                return container.children(directory, names).stream()
                        .filter(entry -> !isLacking(entry.path(), container))
                        .toList();
            }
        };
    }

    /** Notes entries that the step has added. */
    void keep(List<FileEntry> entries) {
        entries.stream().map(FileEntry::path).filter(PATHS::contains).forEach(inImage::add);
    }

    private boolean isLacking(String path, FileTree container) {
        // Most images have this file, which saves reading them.
        if (!PATHS.contains(path)
                || inImage.contains(path)
                || (path.equals("/etc") && container.find("/etc/passwd") != null)) {
            return false;
        } else if (!imageWasRead) {
            try (FlatImage saved = image.get()) {
                keep(saved.read().children("/", name -> true));
            }
            imageWasRead = true;
        }
        return !inImage.contains(path);
    }
}
