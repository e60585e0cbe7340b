package dev.modus.build;

import dev.modus.plan.Platform;
import dev.modus.source.ModusException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Turns plans into images. Get one from {@code dev.modus.builders.Builders}, and close it: it may hold a connection. Later
 * versions may add methods, so do not implement it.
 */
public interface Builder extends AutoCloseable {
    /** Describes the builder in a few words, such as {@code BuildKit in Docker at unix:///var/run/docker.sock}. */
    String description();

    /** The platform that this builder runs natively, and builds for unless told otherwise. */
    Platform platform();

    /**
     * Builds every image of the request, then pushes and exports as it asks. Steps that fail are in the result.
     *
     * @throws ModusException before any work, when the request needs something that this builder lacks; or later, when
     *     the engine, a registry or the disk fails
     * @throws InterruptedException when the calling thread is interrupted, after the work is stopped and cleaned up
     */
    BuildResult build(BuildRequest request, ProgressListener progress) throws InterruptedException;

    /**
     * Says which answers a build with {@link BuildOptions#changed} would build, and why. It compares with the registry if
     * the request pushes, and otherwise with this builder's store. Nothing is built, tagged or pushed.
     *
     * @throws ModusException when the store or a registry cannot be asked for the tags
     */
    StatusReport status(BuildRequest request) throws InterruptedException;

    /** Returns the place where this builder keeps the images that it builds. */
    Store store();

    /**
     * Runs an image that this builder built, as {@code docker run --rm -i} does, and gives its exit code. The container is
     * gone when this returns, however it returns.
     *
     * @param stdin null for no input; otherwise read on another thread, and closed at its end
     * @throws ModusException when the store is not a {@link Store.Engine}, or the container cannot start
     */
    int run(
            BuiltImage image,
            ContainerOptions options,
            @Nullable InputStream stdin,
            OutputStream stdout,
            OutputStream stderr)
            throws InterruptedException;

    /** Runs an image with other arguments than its command, if any are given, and with no other option. */
    default int run(
            BuiltImage image, List<String> args, @Nullable InputStream stdin, OutputStream stdout, OutputStream stderr)
            throws InterruptedException {
        return run(image, new ContainerOptions(args, List.of(), List.of(), List.of()), stdin, stdout, stderr);
    }

    /** Runs an image in a terminal, as {@code docker run --rm -it} does, and gives its exit code. */
    int run(BuiltImage image, ContainerOptions options, UserTerminal terminal) throws InterruptedException;

    /** The images in this builder's store that Modus built. */
    List<StoredImage> images();

    @Override
    void close();
}
