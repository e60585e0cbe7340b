package dev.modus.internal.files.layer;

import dev.modus.internal.files.tree.ByteContent;
import dev.modus.internal.files.tree.Content;
import dev.modus.internal.files.tree.FileEntry;
import dev.modus.internal.image.oci.BlobSource;
import dev.modus.internal.image.oci.Descriptor;
import dev.modus.internal.image.oci.Digest;
import dev.modus.internal.image.oci.TempPath;
import dev.modus.internal.util.Text;
import dev.modus.source.Diagnostic;
import dev.modus.source.ModusException;
import io.airlift.compress.MalformedInputException;
import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.DigestInputStream;
import java.security.MessageDigest;
import java.util.List;
import java.util.Optional;
import java.util.function.LongFunction;
import org.jspecify.annotations.Nullable;

/** Reads one layer, plain, gzip or zstd, and checks its digests. Its files are unpacked only if one of them is read. */
public final class LayerReader implements AutoCloseable {
    private static final int BUFFER_SIZE = 1 << 16;

    private final BlobSource blobs;
    private final Descriptor blob;
    private final @Nullable Digest diffId;
    private final Path tempDirectory;
    private @Nullable TempPath unpacked;
    private @Nullable List<TarItem> items;

    /**
     * A reader that has read nothing yet.
     *
     * @param diffId the digest of the uncompressed archive, if it is known
     */
    public LayerReader(BlobSource blobs, Descriptor blob, @Nullable Digest diffId, Path tempDirectory) {
        this.blobs = blobs;
        this.blob = blob;
        this.diffId = diffId;
        this.tempDirectory = tempDirectory;
    }

    /** Reads the members from the layer itself. */
    List<TarItem> items() {
        try {
            return read(OutputStream.nullOutputStream(), spool()::next);
        } catch (IOException e) {
            throw new ModusException(Diagnostic.error(null, Text.reason(e)), e);
        }
    }

    /** Returns the members from the disk cache if it has them, so that the layer need not be read. */
    public synchronized List<TarItem> items(DiskCache diskCache) {
        if (items == null) {
            Optional<byte[]> cached = diskCache.get(listingKey(blob, diffId));
            items = cached.isPresent() ? ListingFormat.decode(cached.get(), spool()) : list(diskCache);
        }
        return items;
    }

    /**
     * Lists the layer and caches that. Version 1 of listings dropped empty attributes, and spoilt large owners and bytes
     * that were not UTF-8. So such a listing serves only if the layer cannot be read and nothing in it looks spoilt.
     */
    private List<TarItem> list(DiskCache diskCache) {
        try {
            List<TarItem> found = items();
            cacheItems(blob, diffId, found, diskCache);
            return found;
        } catch (ModusException e) {
            return diskCache
                    .get("listing " + blob.digest() + " " + diffId)
                    .map(bytes -> ListingFormat.decode(bytes, spool()))
                    .filter(old -> old.stream().noneMatch(LayerReader::mayBeSpoilt))
                    .orElseThrow(() -> e);
        }
    }

    private static boolean mayBeSpoilt(TarItem item) {
        FileEntry entry = item.entry();
        String texts = entry.path() + entry.linkTarget() + item.sameFileAs() + entry.xattrs();
        return texts.contains("?")
                || texts.contains("\uFFFD")
                || entry.owner().uid() < 0
                || entry.owner().gid() < 0;
    }

    /** Caches the members of a layer for {@link #items(DiskCache)}. */
    public static void cacheItems(Descriptor blob, @Nullable Digest diffId, List<TarItem> items, DiskCache diskCache) {
        diskCache.put(listingKey(blob, diffId), ListingFormat.encode(items));
    }

    private static String listingKey(Descriptor blob, @Nullable Digest diffId) {
        return "listing-v2 " + blob.digest() + " " + diffId;
    }

    private Spool spool() {
        return new Spool(blob.digest().toString(), this::unpack);
    }

    private synchronized Path unpack() throws IOException {
        if (unpacked == null) {
            TempPath temp = TempPath.in(tempDirectory);
            try (OutputStream out = new BufferedOutputStream(Files.newOutputStream(temp.path()), BUFFER_SIZE)) {
                read(out, size -> ByteContent.EMPTY);
            } catch (IOException | RuntimeException e) {
                temp.close();
                throw e;
            }
            unpacked = temp;
        }
        return unpacked.path();
    }

    private List<TarItem> read(OutputStream contents, LongFunction<Content> nextContent) throws IOException {
        MessageDigest hasher = diffId == null ? Digest.sha256() : diffId.hasher();
        try (InputStream stored = blobs.open(blob);
                InputStream tar = new BufferedInputStream(
                        new DigestInputStream(Compression.inflate(stored), hasher), BUFFER_SIZE)) {
            List<TarItem> found = TarReader.read(tar, "/", contents, nextContent);
            tar.transferTo(OutputStream.nullOutputStream());
            stored.transferTo(OutputStream.nullOutputStream());
            if (diffId != null && !diffId.equals(Digest.of(hasher))) {
                throw new IOException("its content does not have the digest that the image's config states, " + diffId);
            }
            return found;
        } catch (IOException | MalformedInputException | IllegalArgumentException e) {
            String reason = e instanceof IOException known ? Text.reason(known) : e.getMessage();
            throw new IOException("cannot read the layer " + blob.digest() + ": " + reason, e);
        }
    }

    @Override
    public synchronized void close() {
        if (unpacked != null) {
            unpacked.close();
        }
    }
}
