package dev.modus.embedded;

import dev.modus.layer.LayerReader;
import dev.modus.layer.Notes;
import dev.modus.layer.ParallelGzip;
import dev.modus.layer.TarDigest;
import dev.modus.layer.TarItem;
import dev.modus.oci.BlobSource;
import dev.modus.oci.Descriptor;
import dev.modus.oci.Digest;
import dev.modus.oci.Json;
import dev.modus.oci.MediaTypes;
import dev.modus.oci.OciLayout;
import dev.modus.source.Text;
import dev.modus.stepwise.KeyedLock;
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
    private final Notes notes;
    private final Path scratchDirectory;
    private final KeyedLock writing = new KeyedLock();
    private final Map<String, LayerReader> readers = new ConcurrentHashMap<>();
    private final Set<Digest> written = ConcurrentHashMap.newKeySet();

    LayerStore(OciLayout store, BlobSource blobs, Notes notes, Path scratchDirectory) {
        this.store = store;
        this.blobs = blobs;
        this.notes = notes;
        this.scratchDirectory = scratchDirectory;
    }

    List<TarItem> items(StoredLayer layer) {
        return readers.computeIfAbsent(
                        layer.blob().digest() + " " + layer.diffId(),
                        unused -> new LayerReader(blobs, layer.blob(), layer.diffId(), scratchDirectory))
                .items(notes);
    }

    /**
     * The layer with these members.
     *
     * @param origin tells it from other layers with the same headers
     * @param fresh whether to read the files and write it even if an earlier build did
     */
    Provided provide(List<TarItem> items, String origin, boolean fresh) throws IOException, InterruptedException {
        TarDigest archive = new TarDigest(items, origin, notes);
        return writing.holding(archive.key(), () -> {
            Optional<StoredLayer> known = !fresh && archive.isFamiliar() ? find(archive.get()) : Optional.empty();
            return known.isPresent()
                    ? new Provided(known.get(), !written.contains(known.get().diffId()))
                    : new Provided(write(archive, items), false);
        });
    }

    private Optional<StoredLayer> find(Digest diffId) {
        return notes.get(blobKey(diffId))
                .map(json -> Descriptor.parse(Json.parse(json, "a note")))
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
        notes.put(blobKey(layer.diffId()), Json.bytes(blob.toJson()));
        LayerReader.note(blob, layer.diffId(), items, notes);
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
