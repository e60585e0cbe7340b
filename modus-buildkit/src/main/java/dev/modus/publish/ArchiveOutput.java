package dev.modus.publish;

import dev.modus.oci.ArchiveWriter;
import dev.modus.oci.Descriptor;
import dev.modus.oci.Scratch;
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

    static void write(List<Release> releases, Path path) throws IOException {
        if (Files.exists(path) && !Files.isRegularFile(path)) {
            stream(releases, path);
            return;
        }
        Path file = Places.real(path);
        try (Scratch staged = Places.beside(file)) {
            stream(releases, staged.path());
            staged.moveTo(file);
        }
    }

    private static void stream(List<Release> releases, Path file) throws IOException {
        try (OutputStream out = new BufferedOutputStream(Files.newOutputStream(file), BUFFER_SIZE)) {
            ArchiveWriter archive = new ArchiveWriter(out);
            for (Release release : releases) {
                for (int i = 0; i < release.manifests().size(); i++) {
                    archive.add(
                            release.manifests().get(i), i == release.answer().tagged() ? release.tags() : List.of());
                }
                Descriptor top = release.indexed() ? archive.add(release.index()) : release.top();
                release.tags().forEach(tag -> archive.name(tag, top));
            }
            archive.finish();
        }
    }
}
