package dev.modus.publish;

import dev.modus.backend.Parallel;
import dev.modus.oci.BlobSource;
import dev.modus.oci.Descriptor;
import dev.modus.oci.MediaTypes;
import dev.modus.oci.OciLayout;
import dev.modus.oci.Scratch;
import dev.modus.oci.StoredManifest;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * {@code --output oci:DIR}. A new layout is put together under another name. An existing one keeps its other images, and
 * is valid at every moment.
 */
final class LayoutOutput {
    private static final int BLOBS_AT_ONCE = 4;

    private record Blob(Descriptor descriptor, BlobSource source) {}

    private LayoutOutput() {}

    static void write(List<Release> releases, Path path, int limit) throws IOException, InterruptedException {
        Path directory = Places.real(path);
        if (isLayout(directory)) {
            fill(new OciLayout(directory), releases, limit);
            return;
        }
        try (Scratch staged = Places.staging(directory)) {
            fill(new OciLayout(staged.path()), releases, limit);
            try {
                if (staged.path().startsWith(directory)) {
                    for (String name : List.of("blobs", OciLayout.INDEX, OciLayout.MARKER)) {
                        Files.move(staged.path().resolve(name), directory.resolve(name));
                    }
                } else {
                    staged.moveTo(directory);
                }
            } catch (IOException e) {
                if (!isLayout(directory)) {
                    throw e;
                }
                // Another build made the layout in the meantime.
                fill(new OciLayout(directory), releases, limit);
            }
        }
    }

    static boolean isLayout(Path directory) {
        return Files.isRegularFile(directory.resolve(OciLayout.MARKER));
    }

    private static void fill(OciLayout layout, List<Release> releases, int limit)
            throws IOException, InterruptedException {
        Map<String, Blob> blobs = new LinkedHashMap<>();
        Map<String, Descriptor> names = new LinkedHashMap<>();
        for (Release release : releases) {
            for (StoredManifest image : release.manifests()) {
                for (Descriptor blob : image.manifest().blobs()) {
                    blobs.putIfAbsent(blob.toString(), new Blob(blob, image.blobs()));
                }
                blobs.putIfAbsent(image.descriptor().toString(), new Blob(image.descriptor(), image.blobs()));
            }
            Descriptor top = release.indexed()
                    ? layout.put(MediaTypes.INDEX, release.index().bytes())
                    : release.top();
            release.tags().forEach(tag -> names.put(tag, top));
        }
        try {
            Parallel.each(List.copyOf(blobs.values()), Math.min(limit, BLOBS_AT_ONCE), blob -> copy(blob, layout));
        } catch (UncheckedIOException e) {
            throw e.getCause();
        }
        layout.tag(names);
    }

    private static void copy(Blob blob, OciLayout layout) {
        if (!layout.has(blob.descriptor())) {
            // Not BlobSource.open: the layout checks the digest itself.
            try (InputStream content = Files.newInputStream(blob.source().file(blob.descriptor()))) {
                layout.put(blob.descriptor(), content);
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }
    }
}
