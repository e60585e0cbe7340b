package dev.modus.internal.image.oci;

import dev.modus.internal.util.Text;
import dev.modus.source.Diagnostic;
import dev.modus.source.ModusException;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;

/** A hash that names content. Both parts are checked, so they are safe in a path or a URL. */
public record Digest(String algorithm, String hex) {
    public Digest {
        int length = switch (algorithm) {
            case "sha256" -> 64;
            case "sha384" -> 96;
            case "sha512" -> 128;
            default -> -1;
        };
        if (hex.length() != length || !hex.chars().allMatch(c -> (c >= '0' && c <= '9') || (c >= 'a' && c <= 'f'))) {
            throw new ModusException(Diagnostic.error(null, Text.quote(algorithm + ":" + hex) + " is no digest"));
        }
    }

    /** Reads {@code algorithm:hex}. */
    public static Digest parse(String text) {
        int colon = text.indexOf(':');
        return new Digest(text.substring(0, Math.max(colon, 0)), text.substring(colon + 1));
    }

    /** The SHA-256 of some bytes. */
    public static Digest of(byte[] content) {
        MessageDigest hasher = sha256();
        hasher.update(content);
        return of(hasher);
    }

    /** The digest of all that a hasher was given. This resets the hasher. */
    public static Digest of(MessageDigest hasher) {
        byte[] hash = hasher.digest();
        return new Digest("sha" + hash.length * Byte.SIZE, HexFormat.of().formatHex(hash));
    }

    /** A new hasher for content of our own. */
    public static MessageDigest sha256() {
        return hasher("SHA-256");
    }

    /** A new hasher of this digest's algorithm. */
    public MessageDigest hasher() {
        return hasher("SHA-" + hex.length() * 4);
    }

    private static MessageDigest hasher(String name) {
        try {
            return MessageDigest.getInstance(name);
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException(e);
        }
    }

    /** The digest of the content, by this digest's algorithm. */
    public Digest rehash(byte[] content) {
        MessageDigest hasher = hasher();
        hasher.update(content);
        return of(hasher);
    }

    @Override
    public String toString() {
        return algorithm + ":" + hex;
    }
}
