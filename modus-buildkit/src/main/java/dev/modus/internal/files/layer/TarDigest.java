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
 * The digest of the archive of some members. It is noted with the versions of their contents, so it costs no reading
 * while those stay the same, and comes out the same when a file was only touched.
 */
public final class TarDigest {
    private final List<TarItem> items;
    private final DiskCache diskCache;
    private final String key;
    private final String versions;

    /**
     * Reads no file yet.
     *
     * @param origin where the contents come from, which keeps the notes of archives with equal headers apart
     */
    public TarDigest(List<TarItem> items, String origin, DiskCache diskCache) {
        this.items = items;
        this.diskCache = diskCache;
        this.key = "tar " + Digest.of(ListingFormat.encode(items)) + " " + origin;
        MessageDigest hasher = Digest.sha256();
        items.forEach(item -> hasher.update((item.entry().content().version() + "\n").getBytes(UTF_8)));
        this.versions = Digest.of(hasher) + " ";
    }

    /** The same for two archives that have the same headers and origin. */
    public String key() {
        return key;
    }

    /** Whether an archive with these headers was met before. If not, its digest is of no use for finding it. */
    public boolean isFamiliar() {
        return diskCache.get(key).isPresent();
    }

    public Digest get() throws IOException {
        Optional<String> noted = diskCache.getText(key).filter(text -> text.startsWith(versions));
        return noted.isPresent()
                ? Digest.parse(noted.get().substring(versions.length()))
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
