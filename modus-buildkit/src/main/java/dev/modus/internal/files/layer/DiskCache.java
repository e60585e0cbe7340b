package dev.modus.internal.files.layer;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.modus.internal.image.oci.Digest;
import dev.modus.internal.image.oci.TempPath;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Optional;
import java.util.zip.CRC32;

/**
 * A key-value cache on disk that saves later builds some work. Any entry may be lost, so one that is damaged or cannot
 * be written counts as missing. Many threads and processes may share the cache.
 */
public final class DiskCache {
    /** The version is that of the files. A new format for one kind of value gets a version in its keys. */
    public static final String DIRECTORY = "notes-v1";

    private final Path directory;

    public DiskCache(Path parent) {
        this.directory = parent.resolve(DIRECTORY);
    }

    public Optional<byte[]> get(String key) {
        try {
            byte[] stored = Files.readAllBytes(file(key));
            byte[] value = Arrays.copyOf(stored, Math.max(0, stored.length - Integer.BYTES));
            return Arrays.equals(stored, withChecksum(value)) ? Optional.of(value) : Optional.empty();
        } catch (IOException e) {
            return Optional.empty();
        }
    }

    public Optional<String> getText(String key) {
        return get(key).map(value -> new String(value, UTF_8));
    }

    public void put(String key, byte[] value) {
        try {
            if (!Files.isDirectory(directory)) {
                Files.createDirectories(directory);
            }
            try (TempPath temp = TempPath.in(directory)) {
                Files.write(temp.path(), withChecksum(value));
                temp.moveTo(file(key));
            }
        } catch (IOException e) {
            // The next build does the work again.
        }
    }

    public void putText(String key, String value) {
        put(key, value.getBytes(UTF_8));
    }

    private Path file(String key) {
        return directory.resolve(fileName(key));
    }

    /** The name of the file that holds a key's value. */
    public static String fileName(String key) {
        return Digest.of(key.getBytes(UTF_8)).hex();
    }

    private static byte[] withChecksum(byte[] value) {
        CRC32 checksum = new CRC32();
        checksum.update(value);
        return ByteBuffer.allocate(value.length + Integer.BYTES)
                .put(value)
                .putInt((int) checksum.getValue())
                .array();
    }
}
