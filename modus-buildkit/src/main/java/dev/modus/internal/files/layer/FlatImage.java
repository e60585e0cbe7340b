package dev.modus.internal.files.layer;

import dev.modus.internal.files.tree.FileTree;
import dev.modus.internal.image.oci.BlobSource;
import dev.modus.internal.image.oci.Descriptor;
import java.nio.file.Path;
import java.util.List;

/** The file system that an image's layers make. Its files can be read until it is closed. */
public final class FlatImage implements AutoCloseable {
    private final List<LayerReader> readers;

    /** Reads nothing yet. A layer is unpacked into {@code tempDirectory} when one of its files is read. */
    public FlatImage(List<Descriptor> layers, BlobSource blobs, Path tempDirectory) {
        this.readers = layers.stream()
                .map(layer -> new LayerReader(blobs, layer, null, tempDirectory))
                .toList();
    }

    /** Reads every layer. */
    public FileTree read() {
        ImageTree tree = ImageTree.EMPTY;
        for (LayerReader reader : readers) {
            tree = tree.with(reader.items());
        }
        return tree;
    }

    @Override
    public void close() {
        readers.forEach(LayerReader::close);
    }
}
