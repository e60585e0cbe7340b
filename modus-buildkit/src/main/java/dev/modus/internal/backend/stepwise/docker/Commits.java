package dev.modus.internal.backend.stepwise.docker;

import dev.modus.internal.files.layer.DiskCache;
import dev.modus.internal.image.oci.Descriptor;
import dev.modus.internal.image.oci.Digest;
import dev.modus.internal.image.oci.MediaTypes;
import dev.modus.internal.image.oci.OciLayout;
import dev.modus.internal.image.oci.TempPath;
import dev.modus.internal.transport.engine.ImageDetails;
import dev.modus.internal.transport.net.HttpResponse;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.security.DigestInputStream;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.zip.GZIPInputStream;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveInputStream;

/**
 * Turns the container of a step into a snapshot. If a commit cannot be used as it is, its layer is downloaded, edited and
 * loaded again.
 */
final class Commits {
    private static final int BUFFER_SIZE = 1 << 16;

    private final EngineClient docker;
    private final Snapshots snapshots;
    private final DiskCache diskCache;

    Commits(EngineClient docker, Snapshots snapshots, DiskCache diskCache) {
        this.docker = docker;
        this.snapshots = snapshots;
        this.diskCache = diskCache;
    }

    Snapshot commit(String key, StepContainer container, Snapshot parent) throws InterruptedException {
        LayerEdit needed = container.finish();
        boolean mayHaveStubs = container.wasChangedWhileRunning() && mayAddStubs();
        if (needed.isEmpty() && !mayHaveStubs && !container.leaksIntoCommit()) {
            return snapshots.committed(key, container.commit(Map.of()), parent);
        }
        LayerEdit edit = container.wasChangedWhileRunning() ? needed.alsoDropping(NetworkFiles.PATHS) : needed;
        OciLayout layout = docker.tempLayout().layout();
        String id = container.commit(Snapshots.UNFINISHED);
        try (TempPath original = TempPath.in(layout.root())) {
            ImageDetails commit = docker.images().inspect(id).orElseThrow(() -> Snapshots.lost(id));
            saveNewLayer(commit, parent, original.path());
            Set<String> dropped = new HashSet<>();
            Descriptor layer = layout.write(MediaTypes.LAYER, out -> dropped.addAll(edit.apply(original.path(), out)));
            if (mayHaveStubs && Collections.disjoint(dropped, NetworkFiles.PATHS)) {
                diskCache.putText(noStubsNote(), "");
            }
            return snapshots.withLayer(key, parent, layer, ImageMetadata.time(commit.created()));
        } catch (IOException e) {
            throw docker.engine().fault("edit the layer that was committed", e);
        } finally {
            docker.discardImage(id);
        }
    }

    /**
     * On the classic store, some builds of Docker leave empty stubs for {@link NetworkFiles} when files are copied to or from
     * a started container. An engine that was once seen not to is noted on disk, and its layers are not read again.
     */
    private boolean mayAddStubs() {
        return !docker.engine().usesContainerdStore()
                && diskCache.get(noStubsNote()).isEmpty();
    }

    private String noStubsNote() {
        return "no stubs " + docker.engine().address() + " " + docker.engine().versionAndBuildTime();
    }

    /**
     * Downloads the layer that a commit added, uncompressed. The API sends only whole images, so the layers beneath are
     * skipped as they arrive, and the download stops at the new one. Engines name layers differently, so it is known by its
     * digest.
     */
    private void saveNewLayer(ImageDetails commit, Snapshot parent, Path file)
            throws IOException, InterruptedException {
        if (commit.diffIds().size() == parent.diffIds().size()) {
            // The classic store commits no layer if nothing has changed.
            try (InputStream empty = ConfigArchive.NO_CHANGES.open()) {
                Files.copy(empty, file);
            }
            return;
        }
        String diffId = commit.diffIds().get(parent.diffIds().size());
        List<String> beneath = namesOfOtherLayers(parent, diffId);
        try (HttpResponse saved = docker.images().save(List.of(commit.id()))) {
            TarArchiveInputStream tar = new TarArchiveInputStream(new BufferedInputStream(saved.body(), BUFFER_SIZE));
            for (TarArchiveEntry entry = tar.getNextEntry(); entry != null; entry = tar.getNextEntry()) {
                if (entry.getSize() > 0
                        && beneath.stream().noneMatch(entry.getName()::contains)
                        && unpack(tar, file).equals(diffId)) {
                    return;
                }
            }
        }
        throw new IOException("the saved image lacks the layer " + diffId);
    }

    /** The hex digests by which an archive may name the layers of a snapshot, other than the given one. */
    private List<String> namesOfOtherLayers(Snapshot snapshot, String diffId) throws InterruptedException {
        List<Descriptor> blobs = snapshots.blobs(snapshot);
        List<String> names = new ArrayList<>();
        for (int i = 0; i < snapshot.diffIds().size(); i++) {
            String other = snapshot.diffIds().get(i);
            if (!other.equals(diffId)) {
                names.add((blobs.isEmpty() ? Digest.parse(other) : blobs.get(i).digest()).hex());
            }
        }
        return names;
    }

    /** Writes a member of an archive to a file, without its gzip compression if it has any, and gives the file's digest. */
    private static String unpack(InputStream member, Path file) throws IOException {
        InputStream in = new BufferedInputStream(member, BUFFER_SIZE);
        in.mark(2);
        boolean compressed = (in.read() | in.read() << 8) == GZIPInputStream.GZIP_MAGIC;
        in.reset();
        MessageDigest hasher = Digest.sha256();
        Files.copy(
                new DigestInputStream(compressed ? new GZIPInputStream(in, BUFFER_SIZE) : in, hasher),
                file,
                StandardCopyOption.REPLACE_EXISTING);
        return Digest.of(hasher).toString();
    }
}
