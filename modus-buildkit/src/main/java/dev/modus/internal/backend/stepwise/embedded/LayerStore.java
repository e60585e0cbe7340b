package dev.modus.internal.backend.stepwise.embedded;

import dev.modus.internal.concurrent.KeyedLock;
import dev.modus.internal.files.layer.DiskCache;
import dev.modus.internal.files.layer.LayerReader;
import dev.modus.internal.files.layer.ParallelGzip;
import dev.modus.internal.files.layer.TarDigest;
import dev.modus.internal.files.layer.TarItem;
import dev.modus.internal.image.oci.BlobSource;
import dev.modus.internal.image.oci.Descriptor;
import dev.modus.internal.image.oci.Digest;
import dev.modus.internal.image.oci.Json;
import dev.modus.internal.image.oci.MediaTypes;
import dev.modus.internal.image.oci.OciLayout;
import dev.modus.internal.util.Text;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicReference;

/** Reads and writes the layers of one build. A layer that the store has is not written again, whatever lies below it. */
final class LayerStore implements AutoCloseable {
    /** A layer, and whether an earlier build made it. */
    record Provided(StoredLayer layer, boolean reused) {}

    private final OciLayout store;
    private final BlobSource blobs;
    private final DiskCache diskCache;
    private final Path tempDirectory;
    private final KeyedLock writing = new KeyedLock();
    private final Map<String, LayerReader> readers = new ConcurrentHashMap<>();
    private final Set<Digest> written = ConcurrentHashMap.newKeySet();

    LayerStore(OciLayout store, BlobSource blobs, DiskCache diskCache, Path tempDirectory) {
        this.store = store;
        this.blobs = blobs;
        this.diskCache = diskCache;
        this.tempDirectory = tempDirectory;
    }

    Path tempDirectory() {
        return tempDirectory;
    }

    List<TarItem> items(StoredLayer layer) {
        return readers.computeIfAbsent(
                        layer.blob().digest() + " " + layer.diffId(),
                        unused -> new LayerReader(blobs, layer.blob(), layer.diffId(), tempDirectory))
                .items(diskCache);
    }

    /**
     * The layer with these members.
     *
     * @param origin tells it from other layers with the same headers
     * @param fresh whether to read the files and write it even if an earlier build did
     * @param beforeWriting runs if the layer has to be written
     */
    Provided provide(List<TarItem> items, String origin, boolean fresh, Runnable beforeWriting)
            throws IOException, InterruptedException {
        TarDigest archive = new TarDigest(items, origin, diskCache);
        return writing.holding(archive.key(), () -> {
            Optional<StoredLayer> known = !fresh && archive.isFamiliar() ? find(archive.get()) : Optional.empty();
            if (known.isPresent()) {
                return new Provided(known.get(), !written.contains(known.get().diffId()));
            }
            beforeWriting.run();
            return new Provided(write(archive, items), false);
        });
    }

    private Optional<StoredLayer> find(Digest diffId) {
        return diskCache
                .get(blobKey(diffId))
                .map(json -> Descriptor.parse(Json.parse(json, "a cache entry")))
                .filter(store::has)
                .map(blob -> new StoredLayer(blob, diffId));
    }

    private StoredLayer write(TarDigest archive, List<TarItem> items) throws IOException {
        AtomicReference<Digest> diffId = new AtomicReference<>();
        Descriptor blob;
        try {
            blob = store.write(MediaTypes.LAYER_GZIP, out -> {
                try (ParallelGzip gzip = new ParallelGzip(out)) {
                    diffId.set(archive.write(gzip));
                }
            });
        } catch (IOException e) {
            throw new IOException("cannot write a layer to " + store.root() + ": " + Text.reason(e), e);
        }
        StoredLayer layer = new StoredLayer(blob, Objects.requireNonNull(diffId.get()));
        diskCache.put(blobKey(layer.diffId()), Json.bytes(blob.toJson()));
        LayerReader.cacheItems(blob, layer.diffId(), items, diskCache);
        written.add(layer.diffId());
        return layer;
    }

    private static String blobKey(Digest diffId) {
        return "blob " + diffId;
    }

    @Override
    public void close() {
        readers.values().forEach(LayerReader::close);
    }
}
