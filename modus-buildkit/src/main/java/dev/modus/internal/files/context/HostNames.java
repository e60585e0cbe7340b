package dev.modus.internal.files.context;

import dev.modus.internal.files.tree.ByteText;
import java.io.ByteArrayOutputStream;
import java.net.URI;
import java.nio.file.Path;
import java.util.HexFormat;

/**
 * Converts between {@link ByteText} and this machine's file names, whatever the locale. The JDK's own
 * conversion follows the locale and corrupts names under {@code LC_ALL=C}, but a path's URI keeps its bytes.
 */
public final class HostNames {
    private HostNames() {}

    /** The text of a path. */
    public static String text(Path path) {
        String shown = path.toString();
        return isPlain(shown) ? shown.replace(path.getFileSystem().getSeparator(), "/") : ByteText.decode(bytes(path));
    }

    /** The path that has the given text, which may be relative. A final slash is kept, for the targets of links. */
    public static Path path(String text) {
        if (text.isEmpty() || text.equals("/") || (isPlain(text) && !text.endsWith("/"))) {
            return Path.of(text);
        }
        StringBuilder uri = new StringBuilder("file:///");
        byte[] bytes = ByteText.encode(text);
        for (int i = text.startsWith("/") ? 1 : 0; i < bytes.length; i++) {
            boolean separator = bytes[i] == '/' && i < bytes.length - 1;
            uri.append(separator ? "/" : "%" + HexFormat.of().toHexDigits(bytes[i]));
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
