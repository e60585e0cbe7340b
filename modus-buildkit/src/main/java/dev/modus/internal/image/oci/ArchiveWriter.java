package dev.modus.internal.image.oci;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.modus.plan.ImageReference;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveOutputStream;

/**
 * Writes an archive for {@code docker load}: an OCI layout, which containerd's store reads, with the list that the classic
 * store reads beside it. The same images give the same bytes.
 */
public final class ArchiveWriter {
    private final TarArchiveOutputStream tar;
    private final Set<String> written = new HashSet<>();
    private final Map<String, Descriptor> names = new LinkedHashMap<>();
    private final ArrayNode dockerList = Json.array(List.of());

    public ArchiveWriter(OutputStream out) {
        tar = new TarArchiveOutputStream(out);
        tar.setBigNumberMode(TarArchiveOutputStream.BIGNUMBER_POSIX);
        tar.setLongFileMode(TarArchiveOutputStream.LONGFILE_POSIX);
    }

    /** Adds an image with all of its blobs. The classic store gives it the tags, of which there may be none. */
    public void add(StoredManifest image, List<String> classicTags) throws IOException {
        Manifest manifest = image.manifest();
        for (Descriptor blob : manifest.blobs()) {
            blob(blob, image.blobs());
        }
        blob(image.descriptor(), image.blobs());
        if (!classicTags.isEmpty()) {
            ObjectNode entry = dockerList.addObject().put("Config", pathOf(manifest.config()));
            entry.set(
                    "RepoTags",
                    Json.array(classicTags.stream().map(ArchiveWriter::withTag).toList()));
            entry.set(
                    "Layers",
                    Json.array(manifest.layers().stream()
                            .map(ArchiveWriter::pathOf)
                            .toList()));
        }
    }

    /** Adds an index, and none of what it points to. */
    public Descriptor add(Index index) throws IOException {
        byte[] bytes = index.bytes();
        Descriptor descriptor = Descriptor.of(MediaTypes.INDEX, bytes);
        file(pathOf(descriptor), bytes);
        return descriptor;
    }

    /** Names a manifest or an index in the layout. */
    public void name(String tag, Descriptor document) {
        names.put(tag, document);
    }

    /** Ends the archive, and leaves the stream open. */
    public void finish() throws IOException {
        file(OciLayout.MARKER, OciLayout.MARKER_CONTENT);
        file(OciLayout.INDEX, new Index(List.copyOf(OciLayout.named(names).values())).bytes());
        file(ImageArchive.DOCKER_LIST, Json.bytes(dockerList));
        tar.finish();
        tar.flush();
    }

    /** Adds {@code :latest} to a name with no tag, which the classic store would refuse. */
    private static String withTag(String name) {
        String suffix = ":" + ImageReference.parse(name).tag();
        return name.endsWith(suffix) ? name : name + suffix;
    }

    private static String pathOf(Descriptor blob) {
        return OciLayout.pathOf(blob.digest());
    }

    private void blob(Descriptor blob, BlobSource source) throws IOException {
        if (!written.contains(pathOf(blob))) {
            try (InputStream content = source.open(blob)) {
                file(pathOf(blob), blob.size(), content);
            }
        }
    }

    private void file(String name, byte[] content) throws IOException {
        file(name, content.length, new ByteArrayInputStream(content));
    }

    private void file(String name, long size, InputStream content) throws IOException {
        if (written.add(name)) {
            TarArchiveEntry entry = new TarArchiveEntry(name);
            entry.setSize(size);
            entry.setModTime(0);
            entry.setNames("", "");
            tar.putArchiveEntry(entry);
            content.transferTo(tar);
            tar.closeArchiveEntry();
        }
    }
}
