package dev.modus.internal.image.oci;

import dev.modus.internal.util.BulkInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.security.MessageDigest;

/** Checks a blob while it is read. If the size or the digest is wrong, it throws before giving the last byte. */
final class VerifyingStream extends BulkInputStream {
    private final InputStream in;
    private final Descriptor expected;
    private final MessageDigest hasher;
    private long count;
    private boolean verified;

    VerifyingStream(InputStream in, Descriptor expected) {
        this.in = in;
        this.expected = expected;
        this.hasher = expected.digest().hasher();
    }

    @Override
    protected int readSome(byte[] buffer, int offset, int length) throws IOException {
        // Reading a file does not notice an interrupt, and a blob may be gigabytes long.
        if (Thread.currentThread().isInterrupted()) {
            throw new InterruptedIOException("interrupted");
        }
        int read = in.read(buffer, offset, length);
        if (read > 0) {
            hasher.update(buffer, offset, read);
            count += read;
        }
        if (count > expected.size()) {
            throw new IOException("the blob " + expected + " is longer than its " + expected.size() + " bytes");
        } else if (read < 0 && count < expected.size()) {
            throw new EOFException(
                    "the blob " + expected + " is cut short after " + count + " of " + expected.size() + " bytes");
        } else if (count == expected.size() && !verified) {
            Digest actual = Digest.of(hasher);
            if (!actual.equals(expected.digest())) {
                throw new IOException("the content of " + expected + " has the wrong digest, " + actual);
            }
            verified = true;
        }
        return read;
    }

    @Override
    public void close() throws IOException {
        in.close();
    }
}
