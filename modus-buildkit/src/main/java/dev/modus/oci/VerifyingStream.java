package dev.modus.oci;

import java.io.IOException;
import java.io.InputStream;
import java.security.MessageDigest;

/** Passes a blob through, and fails in place of giving its last byte unless size and digest are as described. */
public final class VerifyingStream extends InputStream {
    /** The content was whole, and was not what its digest says. */
    public static final class Mismatch extends IOException {
        private static final long serialVersionUID = 1L;

        Mismatch(String message) {
            super(message);
        }
    }

    private final InputStream in;
    private final Descriptor expected;
    private final MessageDigest hasher;
    private long count;
    private boolean verified;

    public VerifyingStream(InputStream in, Descriptor expected) {
        this.in = in;
        this.expected = expected;
        this.hasher = expected.digest().hasher();
    }

    @Override
    public int read() throws IOException {
        byte[] one = new byte[1];
        return read(one, 0, 1) < 0 ? -1 : one[0] & 0xFF;
    }

    @Override
    public int read(byte[] buffer, int offset, int length) throws IOException {
        int read = in.read(buffer, offset, length);
        if (read > 0) {
            hasher.update(buffer, offset, read);
            count += read;
        }
        if (count > expected.size()) {
            throw new Mismatch("the blob " + expected + " is longer than its " + expected.size() + " bytes");
        } else if (read < 0 && count < expected.size()) {
            throw new IOException(
                    "the blob " + expected + " is cut short after " + count + " of " + expected.size() + " bytes");
        } else if (count == expected.size() && !verified) {
            Digest actual = Digest.of(hasher);
            if (!actual.equals(expected.digest())) {
                throw new Mismatch("the content of " + expected + " has the wrong digest, " + actual);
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
