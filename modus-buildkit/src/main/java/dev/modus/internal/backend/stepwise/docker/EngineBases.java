package dev.modus.internal.backend.stepwise.docker;

import dev.modus.build.ProgressListener;
import dev.modus.internal.concurrent.KeyedLock;
import dev.modus.internal.files.layer.DiskCache;
import dev.modus.internal.transport.engine.ImageDetails;
import dev.modus.plan.ImageReference;
import dev.modus.plan.Platform;
import dev.modus.source.Diagnostic;
import dev.modus.source.ModusException;
import java.util.Optional;

/** Base images, from the engine's store or else pulled into it. */
final class EngineBases {
    /** A base, and whether the engine had it already. */
    record Found(ImageMetadata metadata, boolean local) {}

    private final EngineClient docker;
    private final ImageMetadataStore metadataStore;
    private final DiskCache diskCache;
    // On the classic store a name holds one platform, so pulls for two platforms must take turns.
    private final KeyedLock names = new KeyedLock();

    EngineBases(EngineClient docker, ImageMetadataStore metadataStore, DiskCache diskCache) {
        this.docker = docker;
        this.metadataStore = metadataStore;
        this.diskCache = diskCache;
    }

    Found find(ImageReference name, Platform platform, boolean refresh, ProgressListener progress)
            throws InterruptedException {
        return names.holding(name.toString(), () -> {
            Optional<String> named = idOf(name.toString());
            if (refresh) {
                return new Found(pull(name, platform, named, progress), false);
            }
            Optional<ImageMetadata> local = metadataIfSavable(named, platform);
            boolean anyVariant = platform.equals(docker.engine().platform())
                    || docker.engine().usesContainerdStore();
            Optional<ImageMetadata> fitting = local.filter(base -> fits(base.platform(), platform, anyVariant));
            if (fitting.isEmpty()) {
                fitting = metadata(diskCache.getText(key(name, platform)).flatMap(this::idOf), platform);
            }
            try {
                return fitting.isPresent()
                        ? new Found(fitting.get(), true)
                        : new Found(pull(name, platform, named, progress), false);
            } catch (ModusException e) {
                // The caller reports that the local image is for another platform, which helps more.
                return new Found(local.orElseThrow(() -> e), true);
            }
        });
    }

    /**
     * Returns whether a local image can serve as the base for a platform. On the classic store, a pull for another
     * variant, such as arm/v6 in place of arm/v7, may have taken the name.
     */
    static boolean fits(Platform base, Platform wanted, boolean anyVariant) {
        return base.architecture().equals(wanted.architecture())
                && (anyVariant || base.variant().isEmpty() || base.variant().equals(wanted.variant()));
    }

    private ImageMetadata pull(
            ImageReference name, Platform platform, Optional<String> before, ProgressListener progress)
            throws InterruptedException {
        docker.images().pull(name, platform, progress);
        Optional<String> pulled = idOf(name.toString());
        Optional<ImageMetadata> found = metadataIfSavable(pulled, platform);
        if (found.isEmpty()) {
            docker.images().pull(name, docker.engine().platform(), progress);
            found = metadata(pulled, platform);
        }
        ImageMetadata metadata = found.orElseThrow(
                () -> new ModusException(Diagnostic.error(null, name + " has no image for " + platform)));
        if (!platform.equals(docker.engine().platform()) && !docker.engine().usesContainerdStore()) {
            // The pull moved the name to a foreign platform. Move it back, so that `docker run` still works.
            pulled.ifPresent(id -> diskCache.putText(key(name, platform), id));
            before.filter(id -> name.digest() == null)
                    .ifPresent(id -> docker.images().tag(id, name.toString()));
        }
        return metadata;
    }

    /**
     * Returns an image's metadata, or empty if the engine cannot save it. The containerd store refuses to save an index
     * until it has the image for the engine's own platform.
     */
    private Optional<ImageMetadata> metadataIfSavable(Optional<String> id, Platform platform)
            throws InterruptedException {
        try {
            return metadata(id, platform);
        } catch (ModusException e) {
            if (!docker.engine().usesContainerdStore()) {
                throw e;
            }
            return Optional.empty();
        }
    }

    private Optional<ImageMetadata> metadata(Optional<String> id, Platform platform) throws InterruptedException {
        return id.isPresent() ? metadataStore.of(id.get(), platform) : Optional.empty();
    }

    private Optional<String> idOf(String image) {
        return docker.images().inspect(image).map(ImageDetails::id);
    }

    private static String key(ImageReference name, Platform platform) {
        return "pulled " + name + " " + platform;
    }
}
