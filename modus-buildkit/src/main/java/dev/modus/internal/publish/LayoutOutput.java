package dev.modus.internal.publish;

import dev.modus.internal.concurrent.Parallel;
import dev.modus.internal.image.oci.BlobSource;
import dev.modus.internal.image.oci.Descriptor;
import dev.modus.internal.image.oci.MediaTypes;
import dev.modus.internal.image.oci.OciLayout;
import dev.modus.internal.image.oci.StoredManifest;
import dev.modus.internal.image.oci.TempPath;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/**
 * {@code --output oci:DIR}. Blobs are gathered under a temporary name, and nothing in the directory changes until all are
 * there. An existing layout keeps its other images.
 */
final class LayoutOutput {
    private static final int BLOBS_AT_ONCE = 4;

    private record Blob(Descriptor descriptor, BlobSource source) {}

    private LayoutOutput() {}

    static void write(List<ExportedAnswer> exportedAnswers, Path path, int limit)
            throws IOException, InterruptedException {
        OciLayout target = new OciLayout(OutputPaths.real(path));
        try (TempPath temp = OutputPaths.staging(target.root())) {
            OciLayout staged = new OciLayout(temp.path());
            Map<String, Descriptor> names = new LinkedHashMap<>();
            exportedAnswers.forEach(exported -> exported.tags().forEach(tag -> names.put(tag, exported.top())));
            List<Descriptor> fresh = gather(exportedAnswers, staged, target, Math.min(limit, BLOBS_AT_ONCE));
            if (!Files.exists(target.root())) {
                staged.tag(names);
                try {
                    temp.moveTo(target.root());
                    return;
                } catch (IOException e) {
                    // The rename fails if another build has created the layout in the meantime.
                    if (!isLayout(target.root())) {
                        throw e;
                    }
                }
            }
            for (Descriptor blob : fresh) {
                target.adopt(blob, staged.file(blob));
            }
            target.tag(names);
        }
    }

    static boolean isLayout(Path directory) {
        return Files.isRegularFile(directory.resolve(OciLayout.MARKER));
    }

    /** Copies into {@code staged} the blobs that {@code target} lacks, and returns them. */
    private static List<Descriptor> gather(
            List<ExportedAnswer> exportedAnswers, OciLayout staged, OciLayout target, int limit)
            throws IOException, InterruptedException {
        Map<String, Blob> blobs = new LinkedHashMap<>();
        for (ExportedAnswer exported : exportedAnswers) {
            for (StoredManifest image : exported.allManifests()) {
                for (Descriptor blob : image.manifest().blobs()) {
                    blobs.putIfAbsent(blob.toString(), new Blob(blob, image.blobs()));
                }
                blobs.putIfAbsent(image.descriptor().toString(), new Blob(image.descriptor(), image.blobs()));
            }
            if (exported.indexed()) {
                Descriptor index = staged.put(MediaTypes.INDEX, exported.index().bytes());
                blobs.put(index.toString(), new Blob(index, staged));
            }
        }
        List<Blob> missing = blobs.values().stream()
                .filter(blob -> !target.has(blob.descriptor()))
                .toList();
        try {
            return Parallel.map(missing, limit, blob -> copy(blob, staged));
        } catch (UncheckedIOException e) {
            throw Objects.requireNonNull(e.getCause());
        }
    }

    private static Descriptor copy(Blob blob, OciLayout layout) {
        // The layout checks the digest itself, so BlobSource.open would check it twice.
        try (InputStream content = Files.newInputStream(blob.source().file(blob.descriptor()))) {
            layout.put(blob.descriptor(), content);
            return blob.descriptor();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
