package dev.modus.internal.backend.stepwise.docker;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.modus.internal.image.oci.Digest;
import dev.modus.internal.image.oci.TempPath;
import dev.modus.internal.step.RunMount;
import dev.modus.internal.transport.engine.ContainerDetails;
import dev.modus.internal.transport.engine.EngineWordings;
import dev.modus.internal.util.Text;
import dev.modus.source.ModusException;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The volume of a cache that a step is using. A locked or a private cache has one user at a time, among all builds on the
 * engine. Its lock is a container that is never started, because an engine gives a name to only one container.
 *
 * @param lock null for a shared cache
 */
record CacheVolume(String name, @Nullable Container lock) implements AutoCloseable {
    private static final String LOCK_PREFIX = "modus-lock-";
    private static final String HOLDER_LABEL = "dev.modus.lock.holder";
    private static final String TIME_LABEL = "dev.modus.lock.time";
    private static final long POLL_MILLIS = 100;

    /** The volume of a cache. As with BuildKit, another owner or mode makes another cache. */
    static String nameOf(RunMount cache) {
        String identity = cache.mount().options() == null
                ? cache.id()
                : Text.literal(
                        "cache",
                        List.of(
                                cache.id(),
                                StepMounts.owner(cache).uid() + ":"
                                        + StepMounts.owner(cache).gid(),
                                Integer.toOctalString(cache.mode())));
        return "modus-cache-" + Digest.of(identity.getBytes(UTF_8)).hex().substring(0, 16);
    }

    /**
     * Takes a cache for one step.
     *
     * @param image any image, for the lock's container
     * @param log is told if the step has to wait
     */
    static CacheVolume take(EngineClient docker, RunMount cache, Snapshot image, Consumer<String> log)
            throws InterruptedException {
        EngineCache.markVolume(docker.engine(), nameOf(cache));
        return switch (cache.options().sharing()) {
            case SHARED -> new CacheVolume(nameOf(cache), null);
            case PRIVATE -> firstFree(docker, nameOf(cache), image);
            case LOCKED -> await(docker, cache, image, log);
        };
    }

    private static CacheVolume firstFree(EngineClient docker, String name, Snapshot image) {
        CacheVolume taken = tryLock(docker, name, image);
        for (int copy = 2; taken == null; copy++) {
            EngineCache.markVolume(docker.engine(), name + "-" + copy);
            taken = tryLock(docker, name + "-" + copy, image);
        }
        return taken;
    }

    private static CacheVolume await(EngineClient docker, RunMount cache, Snapshot image, Consumer<String> log)
            throws InterruptedException {
        String name = nameOf(cache);
        CacheVolume taken = tryLock(docker, name, image);
        if (taken == null) {
            log.accept("waiting for the cache at " + cache.path() + ", which is locked by the container " + LOCK_PREFIX
                    + name);
        }
        while (taken == null) {
            Thread.sleep(POLL_MILLIS);
            taken = tryLock(docker, name, image);
        }
        return taken;
    }

    private static @Nullable CacheVolume tryLock(EngineClient docker, String name, Snapshot image) {
        if (!clearIfAbandoned(docker, LOCK_PREFIX + name)) {
            return null;
        }
        Map<String, String> labels = Map.of(
                HOLDER_LABEL, TempPath.uniqueSuffix(), TIME_LABEL, Instant.now().toString());
        try {
            return new CacheVolume(name, Container.named(docker, LOCK_PREFIX + name, image, labels));
        } catch (ModusException e) {
            if (EngineWordings.isNameTaken(e)) {
                return null;
            }
            throw e;
        }
    }

    /** Removes the locks of builds that were killed. */
    static void removeAbandonedLocks(EngineClient docker) {
        docker.containers().list(LOCK_PREFIX).keySet().forEach(lock -> clearIfAbandoned(docker, lock));
    }

    /** Returns whether no build holds the lock now. */
    private static boolean clearIfAbandoned(EngineClient docker, String lock) {
        ContainerDetails held = docker.containers().inspect(lock).orElse(null);
        if (held == null) {
            return true;
        } else if (!TempPath.isAbandoned(
                held.labels().getOrDefault(HOLDER_LABEL, ""),
                ImageMetadata.time(held.labels().get(TIME_LABEL)))) {
            return false;
        }
        // The killed build's run may still be writing to the cache.
        Container.removeAbandoned(docker);
        // The id is used because another build may have taken the name in the meantime.
        Container.remove(docker, held.id());
        return true;
    }

    @Override
    public void close() {
        if (lock != null) {
            lock.close();
        }
    }
}
