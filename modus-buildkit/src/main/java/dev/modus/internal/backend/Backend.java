package dev.modus.internal.backend;

import dev.modus.build.BuildRequest;
import dev.modus.build.ProgressListener;
import dev.modus.build.Store;
import dev.modus.build.StoredImage;
import dev.modus.plan.Platform;
import java.util.List;
import java.util.Optional;

/**
 * A backend turns plans into single-platform images in a store. Its caller checks the request, makes indexes, pushes
 * and exports, so that these work the same for all backends.
 *
 * <p>An interrupt may leave a backend as an {@link InterruptedException}, or as any fault with the thread's flag set.
 */
public interface Backend extends AutoCloseable {
    /**
     * The reason why a backend lacks a feature, and what the user can do about it. The reason completes the message
     * "this builder cannot do X:".
     */
    record Lack(String reason, String help) {}

    /** Names the builder for messages, as in {@code BuildKit in Docker at unix:///var/run/docker.sock}. */
    String description();

    /** The platform that it runs natively. */
    Platform platform();

    /** The platforms that it says it can run, natively or by emulation. The first is {@link #platform}. */
    default List<Platform> platforms() {
        return List.of(platform());
    }

    /** Returns the store in which its images are kept. */
    Store store();

    /**
     * Returns why the backend lacks a feature, or empty if it has it. Only features that a request needs are asked for.
     */
    Optional<Lack> lacks(Feature feature);

    /** The images in its store that carry Modus's label. */
    List<StoredImage> images();

    /**
     * Builds each of {@link Target#all} and tags the {@link CompleteAnswers} in the store. Unless the request says to
     * keep going, the first failed step ends the work. The request's push and outputs are left to the caller.
     *
     * @throws dev.modus.source.ModusException for a fault that belongs to no step
     */
    Batch build(BuildRequest request, ProgressListener progress) throws InterruptedException;

    /** Builds as {@link #build} does, but leaves the tags for later. Only the members of a pool need to support this. */
    default UntaggedBatch buildUntagged(BuildRequest request, ProgressListener progress) throws InterruptedException {
        return UntaggedBatch.done(build(request, progress));
    }

    /** Returns whether the builder still answers. A pool asks after an error, to decide whether to move the work. */
    default boolean isAlive() {
        return true;
    }

    @Override
    void close();
}
