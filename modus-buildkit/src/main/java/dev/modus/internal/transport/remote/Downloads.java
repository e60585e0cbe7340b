package dev.modus.internal.transport.remote;

import dev.modus.internal.files.layer.DiskCache;
import dev.modus.internal.files.layer.ImageTree;
import dev.modus.internal.files.layer.Spool;
import dev.modus.internal.files.layer.TarItem;
import dev.modus.internal.files.tree.Content;
import dev.modus.internal.files.tree.FileEntry;
import dev.modus.internal.files.tree.Owner;
import dev.modus.internal.files.usage.CacheItem;
import dev.modus.internal.files.usage.UsageLog;
import dev.modus.internal.image.oci.Digest;
import dev.modus.internal.image.oci.HostDirectories;
import dev.modus.internal.image.oci.TempPath;
import dev.modus.internal.util.Text;
import dev.modus.plan.Download;
import dev.modus.source.Diagnostic;
import dev.modus.source.ModusException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.security.DigestInputStream;
import java.security.MessageDigest;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The files of {@code download}, cached under their digests. One with a checksum needs no network once it is there. For
 * any other the server is asked each time, with the entity tag that it last gave. Threads and processes may share it.
 */
public final class Downloads {
    /** Each file in it is named after its digest, and has the time that its first server stated. */
    public static final String DIRECTORY = "downloads-v1";

    private static final int MODE = 0600;

    /** Is told of the bytes so far, and of their total, which is 0 if the server does not say. */
    public interface Meter {
        void transferred(long bytes, long total);
    }

    /** What an address gave last time. */
    private record Seen(Digest digest, Instant modified, String entityTag) {}

    private final Path directory;
    private final DiskCache notes;
    private final UsageLog usage;
    private final WebFiles web;

    public Downloads(Path cache, Map<String, String> environment) {
        this.directory = cache.resolve(DIRECTORY);
        this.notes = new DiskCache(cache);
        this.usage = new UsageLog(cache);
        this.web = new WebFiles(environment);
    }

    /** The checksum of a download if it has one, and else the digest of what its address gives now. */
    public Digest digest(Download download) throws IOException {
        if (download.checksum() != null) {
            return Digest.parse(download.checksum());
        }
        TempPath lease = usage.lease();
        try (lease) {
            return Digest.parse(fetch(download, (bytes, total) -> {}).id());
        }
    }

    /** A tree with the one file of a download. It stays readable while the caller holds a {@link UsageLog#lease}. */
    public Fetched fetch(Download download, Meter meter) throws IOException {
        Digest pinned = download.checksum() == null ? null : Digest.parse(download.checksum());
        if (pinned != null && has(pinned)) {
            return fetched(
                    download, pinned, Files.getLastModifiedTime(file(pinned)).toInstant(), true);
        }
        Seen seen = pinned == null ? seen(download) : null;
        try (TempPath temp = TempPath.in(HostDirectories.createPrivate(directory))) {
            WebFiles.Received received = web.get(download, seen == null ? null : seen.entityTag(), temp.path(), meter);
            Digest digest = received.digest();
            if (digest == null) {
                return fetched(download, Objects.requireNonNull(seen).digest(), seen.modified(), true);
            } else if (pinned != null && !pinned.equals(digest)) {
                throw new ModusException(Diagnostic.error(
                        null, "the checksum does not match: the download has " + digest + ", not " + pinned));
            }
            if (!has(digest)) {
                mark(digest);
                Files.setLastModifiedTime(temp.path(), FileTime.from(received.modified()));
                temp.moveTo(file(digest));
            }
            if (pinned == null && received.entityTag() != null) {
                notes.putText(noteKey(download), digest + " " + received.modified() + " " + received.entityTag());
            }
            return fetched(download, digest, received.modified(), false);
        }
    }

    private @Nullable Seen seen(Download download) throws IOException {
        Seen seen = notes.getText(noteKey(download))
                .map(text -> text.split(" ", 3))
                .map(words -> new Seen(Digest.parse(words[0]), Instant.parse(words[1]), words[2]))
                .orElse(null);
        return seen != null && has(seen.digest()) ? seen : null;
    }

    private static String noteKey(Download download) {
        return "download-v1 " + UrlLogin.of(download.url()).url();
    }

    /** A file that was damaged since counts as missing. */
    private boolean has(Digest digest) throws IOException {
        if (!Files.exists(file(digest))) {
            return false;
        }
        mark(digest);
        MessageDigest hasher = digest.hasher();
        try (InputStream in = new DigestInputStream(Files.newInputStream(file(digest)), hasher)) {
            in.transferTo(OutputStream.nullOutputStream());
            return Digest.of(hasher).equals(digest);
        } catch (NoSuchFileException e) {
            return false;
        }
    }

    private void mark(Digest digest) {
        usage.mark(CacheItem.Kind.DOWNLOAD.markName(digest.toString()));
    }

    private Path file(Digest digest) {
        return directory.resolve(digest.algorithm() + "-" + digest.hex());
    }

    private Fetched fetched(Download download, Digest digest, Instant modified, boolean cached) throws IOException {
        if (download.fileName().startsWith(ImageTree.WHITEOUT)) {
            throw new IOException("an image cannot hold " + Text.quote(download.fileName())
                    + ": a name that starts with `.wh.` deletes");
        }
        Content content = new Spool(digest.toString(), () -> file(digest)).next(Files.size(file(digest)));
        FileEntry entry = FileEntry.file("/" + download.fileName(), MODE, Owner.ROOT, modified, content);
        return new Fetched(ImageTree.EMPTY.with(List.of(new TarItem(entry, null))), digest.toString(), cached);
    }
}
