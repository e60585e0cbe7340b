package dev.modus.internal.files.layer;

import dev.modus.internal.files.tree.Content;
import io.airlift.compress.MalformedInputException;
import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorInputStream;
import org.apache.commons.io.input.ProxyInputStream;
import org.tukaani.xz.XZInputStream;

/** Reads the archives that {@code ADD} extracts: tar, either plain or compressed with gzip, bzip2, xz or zstd. */
public final class ArchiveReader {
    private static final byte[] BZIP2 = {'B', 'Z', 'h'};
    private static final byte[] XZ = {(byte) 0xfd, '7', 'z', 'X', 'Z', 0};
    private static final int BUFFER_SIZE = 1 << 16;

    private ArchiveReader() {}

    /** Whether a file starts with a valid tar header once it is decompressed, which is Docker's test. */
    public static boolean isArchive(Content file) throws IOException {
        try (InputStream stored = file.open()) {
            try (InputStream tar = inflate(unchecked(stored))) {
                TarBlock header = new TarBlock(TarBlock.readFully(tar, TarBlock.SIZE));
                header.verify();
                return !header.isEmpty();
            } catch (UncheckedIOException e) {
                throw new IOException(e.getCause());
            } catch (IOException | MalformedInputException | IllegalArgumentException e) {
                return false;
            }
        }
    }

    /** A file that cannot be read is an error, and must not pass for one that is no archive. */
    private static InputStream unchecked(InputStream stored) {
        return new ProxyInputStream(stored) {
            @Override
            protected void handleIOException(IOException e) {
                throw new UncheckedIOException(e);
            }
        };
    }

    /** Reads the members of an archive, and writes the bytes of its files to {@code spool}, where they must stay. */
    public static List<TarItem> read(Content archive, Path spool) throws IOException {
        try (InputStream stored = archive.open();
                InputStream tar = new BufferedInputStream(inflate(stored), BUFFER_SIZE);
                OutputStream out = new BufferedOutputStream(Files.newOutputStream(spool), BUFFER_SIZE)) {
            List<TarItem> items = TarReader.read(tar, "/", out, new Spool(archive.version(), () -> spool)::next);
            // A compression's own checksum comes last.
            tar.transferTo(OutputStream.nullOutputStream());
            return items;
        } catch (MalformedInputException | IllegalArgumentException e) {
            throw new IOException(e.getMessage(), e);
        }
    }

    private static InputStream inflate(InputStream stored) throws IOException {
        InputStream in = new BufferedInputStream(stored, BUFFER_SIZE);
        if (Arrays.equals(Compression.peek(in, BZIP2.length), BZIP2)) {
            return new BZip2CompressorInputStream(in, true);
        }
        return Arrays.equals(Compression.peek(in, XZ.length), XZ) ? new XZInputStream(in) : Compression.inflate(in);
    }
}
