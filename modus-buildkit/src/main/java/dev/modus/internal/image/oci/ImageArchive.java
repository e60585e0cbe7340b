package dev.modus.internal.image.oci;

import com.fasterxml.jackson.databind.JsonNode;
import dev.modus.internal.util.ImagePaths;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveInputStream;

/**
 * Reads what {@code docker save} or an OCI exporter wrote. Each file is stored under its own digest, so no name in the
 * archive ever becomes a path.
 */
public final class ImageArchive {
    /** Docker's list of the images in an archive. */
    static final String DOCKER_LIST = "manifest.json";

    private final OciLayout layout;
    private final Map<String, Descriptor> files = new HashMap<>();
    private final Map<String, String> links = new HashMap<>();

    private ImageArchive(OciLayout layout) {
        this.layout = layout;
    }

    /** Stores the blobs of an archive, and gives the manifests or indexes at its top. Nothing is tagged. */
    public static List<Descriptor> read(InputStream tar, OciLayout into) throws IOException {
        ImageArchive archive = new ImageArchive(into);
        archive.unpack(new TarArchiveInputStream(tar));
        return archive.images();
    }

    private void unpack(TarArchiveInputStream tar) throws IOException {
        for (TarArchiveEntry entry = tar.getNextEntry(); entry != null; entry = tar.getNextEntry()) {
            String name = ImagePaths.resolve("/", entry.getName());
            if (entry.isSymbolicLink()) {
                links.put(name, ImagePaths.resolve(name + "/..", entry.getLinkName()));
            } else if (entry.isLink()) {
                links.put(name, ImagePaths.resolve("/", entry.getLinkName()));
            } else if (entry.isFile()) {
                files.put(name, layout.write("", tar::transferTo));
            }
        }
    }

    private List<Descriptor> images() throws IOException {
        List<Descriptor> images = new ArrayList<>();
        // The classic store's own OCI manifests were wrong in some releases. Only it writes these two files.
        boolean classic = files.containsKey("/repositories") || !files.containsKey("/" + OciLayout.INDEX);
        JsonNode listed = classic || files.containsKey("/" + DOCKER_LIST)
                ? Json.parse(layout.read(file(DOCKER_LIST)), DOCKER_LIST)
                : Json.object();
        if (classic || listed.path(0).has("LayerSources")) {
            for (JsonNode image : listed) {
                images.add(layout.put(MediaTypes.MANIFEST, manifestOf(image).bytes()));
            }
            return images;
        }
        for (Descriptor entry :
                Index.parse(layout.read(file(OciLayout.INDEX)), OciLayout.INDEX).manifests()) {
            images.add(entry.withAnnotations(Map.of()));
        }
        return images;
    }

    private Manifest manifestOf(JsonNode image) throws IOException {
        List<Descriptor> layers = new ArrayList<>();
        for (String name : Json.strings(image.path("Layers"))) {
            Descriptor layer = file(name);
            try (InputStream in = Files.newInputStream(layout.file(layer))) {
                layers.add(layer.withMediaType(MediaTypes.ofLayer(in.readNBytes(4))));
            }
        }
        return new Manifest(file(image.path("Config").asText()).withMediaType(MediaTypes.CONFIG), layers);
    }

    private Descriptor file(String name) throws IOException {
        String path = ImagePaths.resolve("/", name);
        Descriptor blob = files.get(links.getOrDefault(path, path));
        if (blob == null) {
            throw new IOException("the archive lacks " + name);
        }
        return blob;
    }
}
