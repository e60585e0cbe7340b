package dev.modus.internal.fingerprint;

import dev.modus.internal.files.tree.ByteText;
import dev.modus.internal.image.oci.Digest;
import java.security.MessageDigest;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;

/** Hashes a sequence of values. Each text is preceded by its length, so two different sequences never read the same. */
final class Hasher {
    /** 160 bits, so that a fingerprint leaves room for other text in a tag. */
    private static final int BYTES = 20;

    private final MessageDigest sha256 = Digest.sha256();
    private final byte[] number = new byte[Long.BYTES];

    Hasher add(long value) {
        for (int i = 0; i < number.length; i++) {
            number[i] = (byte) (value >>> (Long.SIZE - Byte.SIZE * (i + 1)));
        }
        sha256.update(number);
        return this;
    }

    Hasher add(boolean value) {
        return add(value ? 1 : 0);
    }

    Hasher add(String text) {
        byte[] bytes = ByteText.encode(text);
        add(bytes.length);
        sha256.update(bytes);
        return this;
    }

    Hasher add(List<String> texts) {
        add(texts.size());
        for (String text : texts) {
            add(text);
        }
        return this;
    }

    /** Adds the entries in the map's own order. */
    Hasher add(Map<String, String> entries) {
        add(entries.size());
        for (Map.Entry<String, String> entry : entries.entrySet()) {
            add(entry.getKey()).add(entry.getValue());
        }
        return this;
    }

    String hex() {
        return HexFormat.of().formatHex(sha256.digest(), 0, BYTES);
    }
}
