package dev.modus.internal.backend.stepwise.docker;

import dev.modus.internal.files.layer.DiskCache;
import dev.modus.internal.files.layer.Spool;
import dev.modus.internal.files.tree.Content;
import dev.modus.internal.image.oci.Descriptor;
import dev.modus.internal.image.oci.Digest;
import dev.modus.internal.image.oci.MediaTypes;
import dev.modus.internal.image.oci.OciLayout;
import dev.modus.internal.image.oci.TempPath;
import dev.modus.internal.transport.net.HttpResponse;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.channels.WritableByteChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveInputStream;
import org.apache.commons.compress.archivers.tar.TarConstants;
import org.apache.commons.compress.archivers.tar.TarFile;

/**
 * Removes stubs from a committed layer. On the classic store, some builds of Docker add empty stubs for {@code
 * /etc/hostname}, {@code /etc/hosts} and {@code /etc/resolv.conf} when files are copied to or from a started container.
 * The check has to save the whole image, so an engine that passes it is recorded on disk and not checked again.
 */
final class StubRemover {
    /** A layer's archive, and the digest of it. */
    record Layer(Content archive, Digest diffId) {}

    private static final Set<String> STUBS = Set.of("etc/hostname", "etc/hosts", "etc/resolv.conf");
    private static final int BLOCK = TarConstants.DEFAULT_RCDSIZE;

    private final EngineClient docker;
    private final DiskCache diskCache;

    StubRemover(EngineClient docker, DiskCache diskCache) {
        this.docker = docker;
        this.diskCache = diskCache;
    }

    /** Returns the top layer of a snapshot without the stubs, or empty if it has none. */
    Optional<Layer> repair(Snapshot snapshot) {
        String key =
                "no stubs " + docker.engine().address() + " " + docker.engine().versionAndBuildTime();
        if (docker.engine().usesContainerdStore() || diskCache.get(key).isPresent()) {
            return Optional.empty();
        }
        OciLayout layout = docker.tempLayout().layout();
        try (TempPath original = TempPath.in(layout.root())) {
            if (!saveTopLayer(snapshot, original.path()) || !hasStubs(original.path())) {
                diskCache.putText(key, "");
                return Optional.empty();
            }
            Descriptor blob = layout.write(MediaTypes.LAYER, out -> copyWithoutStubs(original.path(), out));
            Content archive = new Spool(blob.toString(), () -> layout.file(blob)).next(blob.size());
            return Optional.of(new Layer(archive, blob.digest()));
        } catch (IOException e) {
            throw docker.engine().fault("read the layer that was committed", e);
        }
    }

    /** Engines before Docker 25 name their layers otherwise, and do not have the fault. */
    private boolean saveTopLayer(Snapshot snapshot, Path file) throws IOException {
        List<String> diffIds = snapshot.diffIds();
        String name = "blobs/" + diffIds.get(diffIds.size() - 1).replace(':', '/');
        try (HttpResponse saved = docker.images().save(List.of(snapshot.id()))) {
            TarArchiveInputStream tar = new TarArchiveInputStream(saved.body());
            for (TarArchiveEntry entry = tar.getNextEntry(); entry != null; entry = tar.getNextEntry()) {
                if (entry.getName().equals(name)) {
                    Files.copy(tar, file);
                    return true;
                }
            }
            return false;
        }
    }

    private static boolean hasStubs(Path layer) throws IOException {
        try (TarFile tar = new TarFile(layer)) {
            return tar.getEntries().stream().anyMatch(StubRemover::isStub);
        }
    }

    private static boolean isStub(TarArchiveEntry entry) {
        return STUBS.contains(entry.getName()) && entry.getSize() == 0 && !entry.isSymbolicLink();
    }

    /** Copies the other members byte for byte, so that nothing in their headers is lost. */
    private static void copyWithoutStubs(Path layer, OutputStream out) throws IOException {
        try (TarFile tar = new TarFile(layer);
                FileChannel bytes = FileChannel.open(layer)) {
            WritableByteChannel target = Channels.newChannel(out);
            long start = 0;
            for (TarArchiveEntry entry : tar.getEntries()) {
                long end = (entry.getDataOffset() + entry.getSize() + BLOCK - 1) / BLOCK * BLOCK;
                while (!isStub(entry) && start < end) {
                    start += bytes.transferTo(start, end - start, target);
                }
                start = end;
            }
            out.write(new byte[2 * BLOCK]);
        }
    }
}
