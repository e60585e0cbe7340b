package dev.modus.internal.files.tree;

import java.io.ByteArrayInputStream;
import java.io.InputStream;
import java.util.HexFormat;

/** The content of a small file that exists only in memory. */
public final class ByteContent implements Content {
    public static final Content EMPTY = new ByteContent(new byte[0]);

    private final byte[] bytes;

    public ByteContent(byte[] bytes) {
        this.bytes = bytes.clone();
    }

    @Override
    public long size() {
        return bytes.length;
    }

    @Override
    public InputStream open() {
        return new ByteArrayInputStream(bytes);
    }

    @Override
    public String version() {
        return HexFormat.of().formatHex(bytes);
    }
}
