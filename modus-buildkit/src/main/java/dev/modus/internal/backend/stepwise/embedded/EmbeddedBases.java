package dev.modus.internal.backend.stepwise.embedded;

import dev.modus.build.ProgressListener;
import dev.modus.internal.concurrent.KeyedLock;
import dev.modus.internal.concurrent.Tasks;
import dev.modus.internal.files.layer.DiskCache;
import dev.modus.internal.image.oci.BlobSource;
import dev.modus.internal.image.oci.Descriptor;
import dev.modus.internal.image.oci.Digest;
import dev.modus.internal.image.oci.Index;
import dev.modus.internal.image.oci.Json;
import dev.modus.internal.image.oci.Manifest;
import dev.modus.internal.image.oci.MediaTypes;
import dev.modus.internal.image.oci.OciLayout;
import dev.modus.internal.image.oci.StoredManifest;
import dev.modus.internal.step.BasePlatforms;
import dev.modus.internal.transport.registry.RegistryClient;
import dev.modus.plan.ImageReference;
import dev.modus.plan.Platform;
import dev.modus.source.Diagnostic;
import dev.modus.source.ModusException;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Base images, from the store or else from their registries. A base's manifest and config are stored at once, and each
 * of its layers when it is first read.
 */
final class EmbeddedBases implements BlobSource {
    /**
     * A base, and whether the store had it already.
     *
     * @param digest of the index or manifest that its name stood for; null if an earlier pull did not record that
     */
    record Found(Manifest manifest, @Nullable String digest, boolean local) {}

    /** The stored manifest is written anew, so the cache entry of a pull keeps the registry's digest in this annotation. */
    private static final String PULLED_DIGEST = "dev.modus.pulled.digest";

    private final OciLayout store;
    private final StoreUsage usage;
    private final DiskCache diskCache;
    private final Supplier<RegistryClient> registries;
    private final boolean needsDigests;
    private final ProgressListener progress;
    private final KeyedLock fetching = new KeyedLock();
    private final Map<String, ImageReference> origins = new ConcurrentHashMap<>();

    /** With {@code needsDigests}, a base whose digest was not recorded is looked up again. */
    EmbeddedBases(
            OciLayout store,
            StoreUsage usage,
            DiskCache diskCache,
            Supplier<RegistryClient> registries,
            boolean needsDigests,
            ProgressListener progress) {
        this.store = store;
        this.usage = usage;
        this.diskCache = diskCache;
        this.registries = registries;
        this.needsDigests = needsDigests;
        this.progress = progress;
    }

    /**
     * Finds the image that was built under this name, or else the one that was last pulled for it, or else pulls it. A
     * built image for another platform serves only if the registry has no better one.
     */
    Found find(ImageReference name, Platform platform, boolean refresh) {
        if (refresh) {
            return pull(name, platform);
        }
        Found built = builtImage(name, platform).orElse(null);
        if (built == null) {
            return fromRegistry(name, platform);
        } else if (BasePlatforms.fits(platformOf(built.manifest()), platform)) {
            return built;
        }
        try {
            Found remote = fromRegistry(name, platform);
            return BasePlatforms.prefersLocal(platformOf(built.manifest()), platformOf(remote.manifest()), platform)
                    ? built
                    : remote;
        } catch (ModusException e) {
            // The image may exist only in the store. The caller reports it if its platform will not do.
            return built;
        }
    }

    private Platform platformOf(Manifest image) {
        return Descriptor.platformOf(Json.parse(store.read(image.config()), "the config " + image.config()));
    }

    private Found fromRegistry(ImageReference name, Platform platform) {
        Optional<Found> pulled = diskCache
                .get(baseKey(name, platform))
                .map(json -> Descriptor.parse(Json.parse(json, "a cache entry")))
                .flatMap(entry -> manifest(entry, platform)
                        .map(manifest -> new Found(manifest, entry.annotations().get(PULLED_DIGEST), true)))
                .filter(base -> base.digest() != null || !needsDigests);
        pulled.ifPresent(base -> recordOrigin(base.manifest(), name, false));
        return pulled.orElseGet(() -> pull(name, platform));
    }

    /** Notes where the layers can be fetched. A prune may have removed the notes of an earlier pull. */
    private void recordOrigin(Manifest manifest, ImageReference name, boolean justPulled) {
        for (Descriptor layer : manifest.layers()) {
            usage.useBaseLayer(layer.digest());
            String key = originKey(layer.digest());
            origins.put(key, name);
            if (justPulled || diskCache.get(key).isEmpty()) {
                diskCache.putText(key, name.toString());
            }
        }
    }

    /** Only its tag protects an image from a prune until its layers are marked, so the tag must not move meanwhile. */
    private Optional<Found> builtImage(ImageReference name, Platform platform) {
        for (Optional<Descriptor> tagged = built(name); tagged.isPresent(); ) {
            Optional<Manifest> image = manifest(tagged.get(), platform);
            image.ifPresent(found -> found.layers().forEach(layer -> usage.useBaseLayer(layer.digest())));
            Optional<Descriptor> again = built(name);
            if (again.map(Descriptor::digest).equals(tagged.map(Descriptor::digest))) {
                return image.map(manifest ->
                        new Found(manifest, again.orElseThrow().digest().toString(), true));
            }
            tagged = again;
        }
        return Optional.empty();
    }

    private Optional<Descriptor> built(ImageReference name) {
        if (name.digest() == null) {
            return store.find(name);
        }
        return store.tags().values().stream()
                .filter(document -> document.digest().toString().equals(name.digest()))
                .findFirst();
    }

    private Optional<Manifest> manifest(Descriptor document, Platform platform) {
        return Optional.of(document)
                .filter(store::has)
                .flatMap(found -> MediaTypes.isIndex(found.mediaType())
                        ? Index.parse(store.read(found), found.toString()).select(platform)
                        : Optional.of(found))
                .filter(store::has)
                .map(found -> new StoredManifest(found, store).manifest())
                .filter(manifest -> store.has(manifest.config()));
    }

    private Found pull(ImageReference name, Platform platform) {
        RegistryClient.Resolved resolved = registries.get().resolveWithDigest(name, platform);
        Manifest manifest = resolved.manifest();
        String digest = resolved.digest().toString();
        registries.get().fetch(name, manifest.config(), store, bytes -> {});
        recordOrigin(manifest, name, true);
        Descriptor stored =
                store.put(MediaTypes.MANIFEST, manifest.bytes()).withAnnotations(Map.of(PULLED_DIGEST, digest));
        diskCache.put(baseKey(name, platform), Json.bytes(stored.toJson()));
        return new Found(manifest, digest, false);
    }

    @Override
    public Optional<ImageReference> origin(Descriptor blob) {
        return Optional.ofNullable(origins.get(originKey(blob.digest())))
                .or(() -> diskCache.getText(originKey(blob.digest())).map(ImageReference::parse));
    }

    @Override
    public Path file(Descriptor blob) {
        try {
            return fetching.holding(blob.digest().toString(), () -> store.has(blob) ? store.file(blob) : fetch(blob));
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new ModusException(Diagnostic.error(null, "interrupted while fetching " + blob), e);
        }
    }

    private Path fetch(Descriptor blob) throws InterruptedException {
        ImageReference origin = origin(blob)
                .orElseThrow(
                        () -> new ModusException(Diagnostic.error(null, store.root() + " has lost the blob " + blob)
                                .withHelp("build the image that it belongs to again, or use --pull")));
        return Tasks.run(progress, "fetch " + blob.digest().hex().substring(0, 12) + " of " + origin, task -> {
            registries.get().fetch(origin, blob, store, bytes -> progress.transferred(task, bytes, blob.size()));
            return store.file(blob);
        });
    }

    private static String baseKey(ImageReference name, Platform platform) {
        return "base " + name + " " + platform;
    }

    static String originKey(Digest blob) {
        return "origin " + blob;
    }
}
