package dev.modus.internal.files.layer;

import dev.modus.internal.files.tree.ByteText;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.math.BigInteger;
import java.util.Arrays;

/** One block of a tar archive, read as a header in the V7, USTAR, GNU or STAR format. */
final class TarBlock {
    static final int SIZE = 512;
    private static final int CHECKSUM = 148;
    private static final int CHECKSUM_LENGTH = 8;
    private static final int MAGIC = 257;
    private static final int PREFIX = 345;

    private final byte[] bytes;

    /** The bytes are fewer than a block at the end of an archive. */
    TarBlock(byte[] bytes) {
        this.bytes = bytes;
    }

    static byte[] readFully(InputStream in, int count) throws IOException {
        byte[] bytes = in.readNBytes(count);
        if (bytes.length < count) {
            throw cutShort();
        }
        return bytes;
    }

    static EOFException cutShort() {
        return new EOFException("the tar archive is cut short");
    }

    /** How many bytes fill the last block of some content. */
    static int padding(long size) {
        return (int) (-size & (SIZE - 1));
    }

    boolean isEmpty() {
        for (byte b : bytes) {
            if (b != 0) {
                return false;
            }
        }
        return true;
    }

    /** Checks that this is a whole header. Some old programs summed signed bytes. */
    void verify() throws IOException {
        if (bytes.length < SIZE) {
            throw cutShort();
        }
        long signed = 0;
        long unsigned = 0;
        for (int i = 0; i < SIZE; i++) {
            int b = i >= CHECKSUM && i < CHECKSUM + CHECKSUM_LENGTH ? ' ' : bytes[i];
            signed += b;
            unsigned += b & 0xff;
        }
        long stated = number(CHECKSUM, CHECKSUM_LENGTH);
        if (stated != signed && stated != unsigned) {
            throw new IOException("a tar header has the wrong checksum");
        }
    }

    String name() {
        String prefix = "";
        if (isUstar()) {
            prefix = text(PREFIX, text(508, 4).equals("tar") ? 131 : 155);
        } else if (isGnu() && !hasGnuTimes()) {
            // Go before 1.8 wrote a prefix where GNU has two times.
            prefix = text(PREFIX, 155);
        }
        return prefix.isEmpty() ? text(0, 100) : prefix + "/" + text(0, 100);
    }

    private boolean hasGnuTimes() {
        try {
            if (bytes[PREFIX] != 0) {
                number(PREFIX, 12);
                number(PREFIX + 12, 12);
            }
            return true;
        } catch (IOException e) {
            return false;
        }
    }

    int mode() throws IOException {
        return (int) (number(100, 8) & 07777);
    }

    long uid() throws IOException {
        return number(108, 8);
    }

    long gid() throws IOException {
        return number(116, 8);
    }

    long size() throws IOException {
        return number(124, 12);
    }

    long mtime() throws IOException {
        return number(136, 12);
    }

    char type() {
        return (char) (bytes[156] & 0xff);
    }

    String linkName() {
        return text(157, 100);
    }

    long device() throws IOException {
        return isUstar() || isGnu() ? number(329, 8) << Integer.SIZE | number(337, 8) : 0;
    }

    private boolean isUstar() {
        return text(MAGIC, 6).equals("ustar");
    }

    boolean isGnu() {
        return text(MAGIC, 8).equals("ustar  ");
    }

    boolean isZero(int offset) {
        return bytes[offset] == 0;
    }

    /** A field that ends at its first NUL, if it has one. */
    String text(int offset, int length) {
        int used = 0;
        while (used < length && bytes[offset + used] != 0) {
            used++;
        }
        return ByteText.decode(bytes, offset, used);
    }

    /** A field in octal or, if its first bit is set, in base 256 with the second bit as its sign. */
    long number(int offset, int length) throws IOException {
        try {
            if (bytes[offset] < 0) {
                byte[] digits = Arrays.copyOfRange(bytes, offset, offset + length);
                digits[0] = (byte) ((byte) (digits[0] << 1) >> 1);
                return new BigInteger(digits).longValueExact();
            }
            int blank = 0;
            while (blank < length && (bytes[offset + blank] == 0 || bytes[offset + blank] == ' ')) {
                blank++;
            }
            return blank == length
                    ? 0
                    : Long.parseUnsignedLong(
                            text(offset + blank, length - blank).trim(), 8);
        } catch (ArithmeticException | NumberFormatException e) {
            throw new IOException("a tar header has a malformed number", e);
        }
    }
}
