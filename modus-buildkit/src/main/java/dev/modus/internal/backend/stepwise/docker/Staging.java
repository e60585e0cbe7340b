package dev.modus.internal.backend.stepwise.docker;

import dev.modus.internal.files.copy.CopySource;
import dev.modus.internal.files.tree.FileEntry;
import dev.modus.internal.files.tree.Owner;
import dev.modus.source.Diagnostic;
import dev.modus.source.ModusException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;

/**
 * Puts files where a step's container can mount them. The API mounts only whole volumes and paths of the engine's machine.
 * So the files are copied into a volume, through a container that is never started, and are mounted by their paths there.
 * That works on a remote engine too, and for single files.
 */
final class Staging implements AutoCloseable {
    private static final String FILES = "/.modus-files";
    private static final String CACHES = "/.modus-caches/";
    /** A request cannot set the owner of a volume's root, so a cache is a directory in its volume. */
    private static final String CACHE = "/cache";

    private final Container container;
    private Map<String, String> mountSources = Map.of();

    /** {@code caches} names the volumes that {@link #cache} will be asked for. */
    Staging(EngineClient docker, Snapshot image, Collection<String> caches) {
        this.container = Container.withVolumes(
                docker,
                image,
                List.of(FILES),
                caches.stream()
                        .map(volume -> HostConfigs.volume(volume, CACHES + volume))
                        .toList());
    }

    /** Stores a file, or a directory with what is in it, until this is closed. Gives its path on the engine's machine. */
    String put(String name, CopySource source) {
        String root = "/" + name;
        List<FileEntry> entries = new ArrayList<>(List.of(source.entry().withPath(root)));
        source.contents().forEach(entry -> entries.add(entry.withPath(root + entry.path())));
        try (ContainerFiles files = container.files()) {
            files.add(FILES, entries, false);
        }
        return onEngine(FILES) + root;
    }

    /** Gives the path of a cache on the engine's machine. Only a new cache gets the owner and the mode. */
    String cache(String volume, Owner owner, int mode) {
        try (ContainerFiles files = container.files()) {
            if (files.find(CACHES + volume + CACHE) == null) {
                files.add(CACHES + volume, List.of(FileEntry.directory(CACHE, mode, owner, Instant.now())), false);
            }
        }
        return onEngine(CACHES + volume) + CACHE;
    }

    private String onEngine(String volumePath) {
        if (mountSources.isEmpty()) {
            mountSources = container.mountSources();
        }
        String source = mountSources.getOrDefault(volumePath, "");
        if (!source.startsWith("/")) {
            throw new ModusException(Diagnostic.error(
                            null, "the engine does not say where it keeps a volume, so nothing can be mounted from one")
                    .withHelp("use --backend buildkit"));
        }
        return source;
    }

    @Override
    public void close() {
        container.close();
    }
}
