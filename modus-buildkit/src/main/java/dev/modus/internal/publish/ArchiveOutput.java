package dev.modus.internal.publish;

import dev.modus.internal.image.oci.ArchiveWriter;
import dev.modus.internal.image.oci.Descriptor;
import dev.modus.internal.image.oci.StoredManifest;
import dev.modus.internal.image.oci.TempPath;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** {@code --output tar:FILE}. The file appears when it is complete; a pipe or a device is written to directly. */
final class ArchiveOutput {
    private static final int BUFFER_SIZE = 1 << 16;

    private ArchiveOutput() {}

    static void write(List<ExportedAnswer> exportedAnswers, Path path) throws IOException {
        if (Files.exists(path) && !Files.isRegularFile(path)) {
            stream(exportedAnswers, path);
            return;
        }
        Path file = OutputPaths.real(path);
        try (TempPath staged = OutputPaths.beside(file)) {
            stream(exportedAnswers, staged.path());
            staged.moveTo(file);
        }
    }

    private static void stream(List<ExportedAnswer> exportedAnswers, Path file) throws IOException {
        try (OutputStream out = new BufferedOutputStream(Files.newOutputStream(file), BUFFER_SIZE)) {
            ArchiveWriter archive = new ArchiveWriter(out);
            for (ExportedAnswer exported : exportedAnswers) {
                for (int i = 0; i < exported.manifests().size(); i++) {
                    archive.add(exported.manifests().get(i), i == exported.tagged() ? exported.tags() : List.of());
                }
                for (StoredManifest attestation : exported.attestations()) {
                    archive.add(attestation, List.of());
                }
                Descriptor top = exported.indexed() ? archive.add(exported.index()) : exported.top();
                exported.tags().forEach(tag -> archive.name(tag, top));
            }
            archive.finish();
        }
    }
}
