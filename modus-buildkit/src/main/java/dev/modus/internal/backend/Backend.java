package dev.modus.internal.backend;

import dev.modus.build.BuildRequest;
import dev.modus.build.ProgressListener;
import dev.modus.build.Store;
import dev.modus.build.StoredImage;
import dev.modus.plan.Platform;
import java.util.List;
import java.util.Optional;

/**
 * One way to turn plans into single-platform images in a store. Checking a request, making indexes, pushing and
 * exporting are done once for all backends, by their caller.
 *
 * <p>An interrupt may leave a backend as an {@link InterruptedException}, or as any fault with the thread's flag set.
 */
public interface Backend extends AutoCloseable {
    /** Why a backend cannot do something, to follow "this builder cannot do X:", and what the user can do about it. */
    record Lack(String reason, String help) {}

    /** What builds, and where, in a few words: {@code BuildKit in Docker at unix:///var/run/docker.sock}. */
    String description();

    /** The platform that it runs natively. */
    Platform platform();

    /** Where its images land. */
    Store store();

    /** Empty when the backend has the feature. It is asked only about those that a request needs. */
    Optional<Lack> lacks(Feature feature);

    /** The images in its store that carry Modus's label. */
    List<StoredImage> images();

    /**
     * Builds each of {@link Target#all} and tags it in the store. Unless the request says to keep going, the first failed
     * step ends the work. The request's push and outputs are left to the caller.
     *
     * @throws dev.modus.source.ModusException for a fault that belongs to no step
     */
    Batch build(BuildRequest request, ProgressListener progress) throws InterruptedException;

    /** Whether it still answers. Asked after a fault, to decide whether its work should move to another backend. */
    default boolean isAlive() {
        return true;
    }

    @Override
    void close();
}
