package dev.modus.internal.fingerprint;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.modus.internal.concurrent.Parallel;
import dev.modus.internal.files.tree.ByteText;
import dev.modus.internal.files.tree.Content;
import dev.modus.internal.files.tree.FileEntry;
import dev.modus.internal.image.oci.Digest;
import dev.modus.internal.image.oci.HostDirectories;
import dev.modus.internal.image.oci.TempPath;
import dev.modus.internal.util.Text;
import dev.modus.source.Diagnostic;
import dev.modus.source.ModusException;
import java.io.ByteArrayOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.zip.CRC32;
import org.jspecify.annotations.Nullable;

/**
 * The digests of the files in one directory. They are kept on disk with each file's {@link Content#version}, which
 * covers its inode and ctime, so a file is read only after it was touched. A damaged or missing cache costs only time.
 */
final class FileDigests {
    private static final String DIRECTORY = "file-digests";
    private static final String FORMAT = "v1-";

    /** Entries that a build did not ask for may serve another query, so they stay until there are this many. */
    private static final int MOST_UNUSED = 100_000;

    private final @Nullable Path file;
    private Map<String, String> stored = Map.of();
    private boolean loaded;
    private final Map<String, String> used = new ConcurrentHashMap<>();
    private volatile boolean grown;

    /** With no {@code cache}, nothing is kept. */
    FileDigests(@Nullable Path cache, Path directory) {
        this.file = cache == null
                ? null
                : cache.resolve(DIRECTORY)
                        .resolve(FORMAT + new Hasher().add(directory.toString()).hex());
    }

    /** Returns the digests of regular files, in their order. */
    String[] of(List<FileEntry> files) throws InterruptedException {
        if (!loaded && file != null) {
            stored = read(file);
            loaded = true;
        }
        String[] digests = new String[files.size()];
        List<Integer> unknown = new ArrayList<>();
        for (int i = 0; i < digests.length; i++) {
            String version = files.get(i).content().version();
            String known = stored.containsKey(version) ? stored.get(version) : used.get(version);
            if (known == null) {
                unknown.add(i);
            } else {
                digests[i] = known;
                used.put(version, known);
            }
        }
        if (!unknown.isEmpty()) {
            grown = true;
            Parallel.each(unknown, Runtime.getRuntime().availableProcessors(), i -> {
                digests[i] = digest(files.get(i));
                Content content = files.get(i).content();
                if (content.isSettled()) {
                    used.put(content.version(), digests[i]);
                }
            });
        }
        return digests;
    }

    private static String digest(FileEntry file) {
        MessageDigest hasher = Digest.sha256();
        byte[] buffer = new byte[(int) Math.min(file.content().size() + 1, 1 << 16)];
        try (InputStream in = file.content().open()) {
            for (int count = in.read(buffer); count >= 0; count = in.read(buffer)) {
                hasher.update(buffer, 0, count);
            }
        } catch (IOException e) {
            throw new ModusException(
                    Diagnostic.error(null, "cannot read " + ByteText.quote(file.path()) + ": " + Text.reason(e)), e);
        }
        return Digest.of(hasher).hex();
    }

    /** Writes the cache, if any file had to be read. */
    void save() {
        if (file == null || !grown) {
            return;
        }
        Map<String, String> all = new HashMap<>(used);
        if (stored.size() < used.size() + MOST_UNUSED) {
            all.putAll(stored);
        }
        try (TempPath temp = TempPath.in(HostDirectories.createPrivate(file.resolveSibling("")))) {
            Files.write(temp.path(), encode(all));
            temp.moveTo(file);
            grown = false;
        } catch (IOException e) {
            // The next build reads the files again.
        }
    }

    /** The file holds versions and digests in turn, each after a byte with its length, and then a checksum. */
    private static byte[] encode(Map<String, String> digests) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        for (Map.Entry<String, String> entry : digests.entrySet()) {
            write(entry.getKey(), bytes);
            write(entry.getValue(), bytes);
        }
        new DataOutputStream(bytes).writeInt(checksum(bytes.toByteArray(), bytes.size()));
        return bytes.toByteArray();
    }

    private static void write(String text, ByteArrayOutputStream bytes) {
        bytes.write(text.length());
        bytes.writeBytes(text.getBytes(UTF_8));
    }

    private static Map<String, String> read(Path file) {
        try {
            byte[] bytes = Files.readAllBytes(file);
            int end = bytes.length - Integer.BYTES;
            if (end < 0 || ByteBuffer.wrap(bytes).getInt(end) != checksum(bytes, end)) {
                return Map.of();
            }
            Map<String, String> digests = new HashMap<>(end / 32);
            for (int key = 0; key < end; ) {
                int value = key + 1 + bytes[key];
                digests.put(
                        new String(bytes, key + 1, bytes[key], UTF_8),
                        new String(bytes, value + 1, bytes[value], UTF_8));
                key = value + 1 + bytes[value];
            }
            return digests;
        } catch (IOException e) {
            return Map.of();
        }
    }

    private static int checksum(byte[] bytes, int length) {
        CRC32 checksum = new CRC32();
        checksum.update(bytes, 0, length);
        return (int) checksum.getValue();
    }
}
