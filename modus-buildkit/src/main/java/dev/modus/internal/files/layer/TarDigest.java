package dev.modus.internal.files.layer;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.modus.internal.image.oci.Digest;
import java.io.IOException;
import java.io.OutputStream;
import java.security.DigestOutputStream;
import java.security.MessageDigest;
import java.util.List;
import java.util.Optional;

/**
 * Computes the digest of a tar archive. The digest is cached on disk with the versions of the files, so no file is read
 * while those stay the same. A file that was only touched is read again, and gives the same digest.
 */
public final class TarDigest {
    private final List<TarItem> items;
    private final DiskCache diskCache;
    private final String key;
    private final String versions;

    /**
     * Prepares the computation, and reads no file yet.
     *
     * @param origin where the contents come from, which keeps the cache entries of archives with equal headers apart
     */
    public TarDigest(List<TarItem> items, String origin, DiskCache diskCache) {
        this.items = items;
        this.diskCache = diskCache;
        this.key = "tar " + Digest.of(ListingFormat.encode(items)) + " " + origin;
        MessageDigest hasher = Digest.sha256();
        items.forEach(item -> hasher.update((item.entry().content().version() + "\n").getBytes(UTF_8)));
        this.versions = Digest.of(hasher) + " ";
    }

    /** Returns a key that is equal for two archives with the same headers and origin. */
    public String key() {
        return key;
    }

    /**
     * Returns whether an archive with these headers was seen before. If not, no cache can have it, so its digest need
     * not be computed yet.
     */
    public boolean isFamiliar() {
        return diskCache.get(key).isPresent();
    }

    public Digest get() throws IOException {
        Optional<String> cached = diskCache.getText(key).filter(text -> text.startsWith(versions));
        return cached.isPresent()
                ? Digest.parse(cached.get().substring(versions.length()))
                : write(OutputStream.nullOutputStream());
    }

    /** Writes the archive, and gives its digest. */
    public Digest write(OutputStream out) throws IOException {
        MessageDigest hasher = Digest.sha256();
        TarWriter.write(items, new DigestOutputStream(out, hasher));
        Digest digest = Digest.of(hasher);
        diskCache.putText(key, versions + digest);
        return digest;
    }
}
