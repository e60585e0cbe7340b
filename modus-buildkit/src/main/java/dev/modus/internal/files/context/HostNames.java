package dev.modus.internal.files.context;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.net.URI;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.file.Path;
import java.util.HexFormat;

/**
 * Converts between text and this machine's file names, which are taken to be UTF-8 whatever the locale. The JDK's own
 * conversion follows the locale and corrupts names under {@code LC_ALL=C}, but a path's URI keeps its bytes.
 */
public final class HostNames {
    private HostNames() {}

    /** The text of a path. Bytes that are not UTF-8 become U+FFFD. */
    static String text(Path path) {
        String shown = path.toString();
        return isPlain(shown)
                ? shown.replace(path.getFileSystem().getSeparator(), "/")
                : new String(bytes(path), UTF_8);
    }

    /** Whether {@link #text} loses nothing. */
    static boolean isUtf8(Path path) {
        try {
            UTF_8.newDecoder().decode(ByteBuffer.wrap(bytes(path)));
            return true;
        } catch (CharacterCodingException e) {
            return false;
        }
    }

    /** The path that has the given text, which may be relative. */
    public static Path path(String text) {
        if (isPlain(text)) {
            return Path.of(text);
        }
        StringBuilder uri = new StringBuilder(text.startsWith("/") ? "file://" : "file:///");
        for (byte b : text.getBytes(UTF_8)) {
            uri.append(b == '/' ? "/" : "%" + HexFormat.of().toHexDigits(b));
        }
        Path absolute = Path.of(URI.create(uri.toString()));
        return text.startsWith("/") ? absolute : absolute.subpath(0, absolute.getNameCount());
    }

    private static boolean isPlain(String text) {
        for (int i = 0; i < text.length(); i++) {
            if (text.charAt(i) >= 0x80 || text.charAt(i) == '?') {
                return false;
            }
        }
        return true;
    }

    private static byte[] bytes(Path path) {
        String escaped = Path.of("/").resolve(path).toUri().getRawPath();
        // The URI of a directory gains a final slash.
        int end = escaped.length() - (escaped.endsWith("/") && !path.toString().endsWith("/") ? 1 : 0);
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        int at = path.isAbsolute() ? 0 : 1;
        while (at < end) {
            boolean isEscape = escaped.charAt(at) == '%';
            bytes.write(isEscape ? HexFormat.fromHexDigits(escaped, at + 1, at + 3) : escaped.charAt(at));
            at += isEscape ? 3 : 1;
        }
        return bytes.toByteArray();
    }
}
