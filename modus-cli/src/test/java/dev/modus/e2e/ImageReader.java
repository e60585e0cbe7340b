package dev.modus.e2e;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.modus.e2e.ImageContent.FileType;
import dev.modus.e2e.ImageContent.ImageFile;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.security.DigestInputStream;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.zip.GZIPInputStream;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveInputStream;

/** Reads images from a folder of blobs that are named by their digests. */
final class ImageReader {
    private static final int SMALL_FILE = 64 * 1024;
    private static final Map<String, SortedMap<String, ImageFile>> LAYERS = new ConcurrentHashMap<>();

    private final Path blobs;

    private ImageReader(Path blobs) {
        this.blobs = blobs;
    }

    static ImageContent fromLayout(Path layout, String name) {
        ImageReader reader = new ImageReader(layout.resolve("blobs/sha256"));
        if (name.startsWith("sha256:")) {
            return reader.image(name);
        }
        JsonNode index = json(layout.resolve("index.json"));
        for (JsonNode manifest : index.path("manifests")) {
            for (JsonNode annotation : manifest.path("annotations")) {
                if (annotation.asText().equals(name)) {
                    return reader.image(manifest.get("digest").asText());
                }
            }
        }
        throw new AssertionError("no " + name + " in " + index);
    }

    static List<ImageContent> fromEngine(Engine engine, List<String> names) {
        List<JsonNode> inspected = new ArrayList<>();
        engine.docker("image", "inspect", names).succeeds().json().forEach(inspected::add);
        // The classic store cannot save an image that has no layer.
        List<String> ids = inspected.stream()
                .filter(ImageReader::hasLayers)
                .map(image -> image.get("Id").asText())
                .distinct()
                .toList();
        ImageReader reader = new ImageReader(Io.tempDir());
        if (!ids.isEmpty()) {
            Path archive = reader.blobs.resolve("saved.tar");
            engine.docker("save", "-o", archive, ids).succeeds();
            Io.run(() -> reader.unpack(archive));
        }
        return inspected.stream()
                .map(image -> hasLayers(image) ? reader.image(image.get("Id").asText()) : withoutLayers(image))
                .toList();
    }

    private static boolean hasLayers(JsonNode inspected) {
        return !inspected.at("/RootFS/Layers").isEmpty();
    }

    private static ImageContent withoutLayers(JsonNode inspected) {
        ObjectNode json = Result.JSON.createObjectNode();
        json.set("os", inspected.get("Os"));
        json.set("architecture", inspected.get("Architecture"));
        json.set("config", inspected.get("Config"));
        return new ImageContent(json, List.of(), new TreeMap<>());
    }

    /** Naming each file by its digest hides the differences between the formats of {@code docker save}. */
    private void unpack(Path archive) throws IOException {
        try (var tar = new TarArchiveInputStream(new BufferedInputStream(Files.newInputStream(archive)))) {
            Path next = blobs.resolve("next");
            while (tar.getNextEntry() != null) {
                try (OutputStream out = Files.newOutputStream(next)) {
                    Files.move(next, blob(digest(tar, out)), StandardCopyOption.REPLACE_EXISTING);
                }
            }
        }
        Files.delete(archive);
    }

    /** The digest may be that of an index, a manifest or a config. */
    private ImageContent image(String digest) {
        JsonNode top = json(blob(digest));
        if (top.has("manifests")) {
            return image(top.at("/manifests/0/digest").asText());
        }
        boolean isConfig = top.has("rootfs");
        List<SortedMap<String, ImageFile>> layers = new ArrayList<>();
        SortedMap<String, ImageFile> files = new TreeMap<>();
        for (JsonNode layer : top.at(isConfig ? "/rootfs/diff_ids" : "/layers")) {
            Path file = blob((isConfig ? layer : layer.get("digest")).asText());
            if (!Files.exists(file)) {
                throw new AssertionError("a layer of " + digest + " is missing: " + file);
            }
            var entries = LAYERS.computeIfAbsent(file.getFileName().toString(), key -> Io.get(() -> layer(file)));
            layers.add(entries);
            apply(entries, files);
        }
        return new ImageContent(
                isConfig ? top : json(blob(top.at("/config/digest").asText())), layers, files);
    }

    private static SortedMap<String, ImageFile> layer(Path file) throws IOException {
        SortedMap<String, ImageFile> entries = new TreeMap<>();
        try (InputStream raw = new BufferedInputStream(Files.newInputStream(file))) {
            raw.mark(2);
            boolean gzip = raw.read() == 0x1f && raw.read() == 0x8b;
            raw.reset();
            var tar = new TarArchiveInputStream(gzip ? new GZIPInputStream(raw) : raw, "UTF-8");
            for (TarArchiveEntry next = tar.getNextEntry(); next != null; next = tar.getNextEntry()) {
                entries.put(
                        absolute(next.getName()),
                        next.isLink() ? entries.get(absolute(next.getLinkName())) : entry(next, tar));
            }
        }
        entries.remove("/");
        return entries;
    }

    private static ImageFile entry(TarArchiveEntry header, InputStream content) throws IOException {
        String mode = Integer.toOctalString(header.getMode() & 0xfff);
        String owner = header.getLongUserId() + ":" + header.getLongGroupId();
        if (header.isDirectory()) {
            return new ImageFile(FileType.DIRECTORY, mode, owner, "");
        } else if (header.isSymbolicLink()) {
            return new ImageFile(FileType.LINK, "777", owner, header.getLinkName());
        } else if (header.isFIFO() || header.isBlockDevice() || header.isCharacterDevice()) {
            return new ImageFile(FileType.SPECIAL, mode, owner, "");
        }
        String text = header.getSize() > SMALL_FILE
                ? digest(content, OutputStream.nullOutputStream())
                : new String(content.readAllBytes(), UTF_8);
        return new ImageFile(FileType.FILE, mode, owner, text);
    }

    private static void apply(SortedMap<String, ImageFile> layer, SortedMap<String, ImageFile> files) {
        SortedMap<String, ImageFile> added = new TreeMap<>();
        layer.forEach((path, entry) -> {
            if (path.endsWith("/.wh..wh..opq")) {
                below(files, path.substring(0, path.lastIndexOf('/'))).clear();
                return;
            }
            String target = path.replace("/.wh.", "/");
            if (!target.equals(path) || entry.type() != FileType.DIRECTORY) {
                files.remove(target);
                below(files, target).clear();
            }
            if (target.equals(path)) {
                added.put(path, entry);
            }
        });
        files.putAll(added);
    }

    private static SortedMap<String, ImageFile> below(SortedMap<String, ImageFile> files, String directory) {
        return files.subMap(directory + '/', directory + (char) ('/' + 1));
    }

    private static String absolute(String name) {
        return Path.of("/", name).normalize().toString();
    }

    private Path blob(String digest) {
        return blobs.resolve(digest.substring("sha256:".length()));
    }

    private static JsonNode json(Path file) {
        return Io.get(() -> Result.JSON.readTree(file.toFile()));
    }

    private static String digest(InputStream in, OutputStream copy) throws IOException {
        try {
            MessageDigest sha = MessageDigest.getInstance("SHA-256");
            new DigestInputStream(in, sha).transferTo(copy);
            return "sha256:" + HexFormat.of().formatHex(sha.digest());
        } catch (NoSuchAlgorithmException e) {
            throw new AssertionError(e);
        }
    }
}
