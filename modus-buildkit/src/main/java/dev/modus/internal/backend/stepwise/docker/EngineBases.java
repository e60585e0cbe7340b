package dev.modus.internal.backend.stepwise.docker;

import dev.modus.build.ProgressListener;
import dev.modus.internal.concurrent.KeyedLock;
import dev.modus.internal.files.layer.DiskCache;
import dev.modus.internal.step.BasePlatforms;
import dev.modus.internal.transport.engine.ImageDetails;
import dev.modus.plan.ImageReference;
import dev.modus.plan.Platform;
import dev.modus.source.Diagnostic;
import dev.modus.source.ModusException;
import java.util.Optional;

/** Base images, from the engine's store or else pulled into it. */
final class EngineBases {
    /** A base with its id in the engine, and whether the engine had it already. */
    record Found(String id, ImageMetadata metadata, boolean local) {
        Platform platform() {
            return metadata.platform();
        }
    }

    private final EngineClient docker;
    private final ImageMetadataStore metadataStore;
    private final DiskCache diskCache;
    private final ClassicPulls classicPulls;
    // On the classic store a name holds one platform, so pulls for two platforms must take turns.
    private final KeyedLock names = new KeyedLock();

    EngineBases(EngineClient docker, ImageMetadataStore metadataStore, DiskCache diskCache) {
        this.docker = docker;
        this.metadataStore = metadataStore;
        this.diskCache = diskCache;
        this.classicPulls = new ClassicPulls(docker, metadataStore);
    }

    Found find(ImageReference name, Platform platform, boolean refresh, ProgressListener progress)
            throws InterruptedException {
        String lock = name.digest() == null ? name.toString() : name.digest();
        return names.holding(
                lock, () -> refresh ? pull(name, platform, progress) : localFirst(name, platform, progress));
    }

    private Found localFirst(ImageReference name, Platform platform, ProgressListener progress)
            throws InterruptedException {
        Optional<String> named = idOf(name.toString());
        Optional<Found> local = storedIfSavable(named, platform);
        if (local.isPresent() && fits(local.get().platform(), platform)) {
            return local.get();
        }
        // A pull for the engine's own platform takes the tag, so it is out of date once the tag has moved.
        boolean takesTag =
                name.digest() == null && platform.equals(docker.engine().platform());
        Optional<Found> earlier = stored(
                diskCache
                        .getText(key(name, platform))
                        .flatMap(this::idOf)
                        .filter(id -> !takesTag || named.equals(Optional.of(id))),
                platform);
        try {
            Found remote = earlier.isPresent() ? earlier.get() : pull(name, platform, progress);
            return local.filter(base -> BasePlatforms.prefersLocal(base.platform(), remote.platform(), platform))
                    .orElse(remote);
        } catch (ModusException e) {
            // A tag may exist only here, and the caller reports its platform. A digest may stand for an index, whose
            // image for another processor must not stand in for the one that could not be pulled.
            return local.filter(base -> name.digest() == null || BasePlatforms.sameProcessor(base.platform(), platform))
                    .orElseThrow(() -> e);
        }
    }

    /** The containerd store keeps indexes, so the best variant has been chosen already. */
    private boolean fits(Platform local, Platform wanted) {
        return BasePlatforms.fits(local, wanted)
                || (docker.engine().usesContainerdStore() && BasePlatforms.sameProcessor(local, wanted));
    }

    private Found pull(ImageReference name, Platform platform, ProgressListener progress) throws InterruptedException {
        Optional<Found> found;
        if (docker.engine().usesContainerdStore()) {
            docker.images().pull(name, platform, progress);
            Optional<String> id = idOf(name.toString());
            found = storedIfSavable(id, platform);
            if (found.isEmpty()) {
                docker.images().pull(name, docker.engine().platform(), progress);
                found = stored(id, platform);
            }
        } else {
            String id = classicPulls.pull(name, platform, progress);
            diskCache.putText(key(name, platform), id);
            found = stored(Optional.of(id), platform);
        }
        return found.map(base -> new Found(base.id(), base.metadata(), false))
                .orElseThrow(() -> new ModusException(Diagnostic.error(null, name + " has no image for " + platform)));
    }

    /**
     * Returns a stored image, or empty if the engine cannot save it. The containerd store refuses to save an index
     * until it has the image for the engine's own platform.
     */
    private Optional<Found> storedIfSavable(Optional<String> id, Platform platform) throws InterruptedException {
        try {
            return stored(id, platform);
        } catch (ModusException e) {
            if (!docker.engine().usesContainerdStore()) {
                throw e;
            }
            return Optional.empty();
        }
    }

    private Optional<Found> stored(Optional<String> id, Platform platform) throws InterruptedException {
        return id.isPresent()
                ? metadataStore.of(id.get(), platform).map(metadata -> new Found(id.get(), metadata, true))
                : Optional.empty();
    }

    private Optional<String> idOf(String image) {
        return docker.images().inspect(image).map(ImageDetails::id);
    }

    private static String key(ImageReference name, Platform platform) {
        return "pulled " + name + " " + platform;
    }
}
