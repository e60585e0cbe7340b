package dev.modus.internal.files.tree;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.modus.internal.util.Text;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.CharsetDecoder;
import java.util.Arrays;

/**
 * Holds any bytes in a string, since file names, link targets and attributes need not be UTF-8. Valid UTF-8 is plain
 * text. Every other byte becomes a lone surrogate, which no valid text has: the byte 0xE9 is U+DCE9. Python calls this
 * "surrogateescape". {@link String#getBytes} would turn such a byte into {@code ?}, so use {@link #encode}.
 */
public final class ByteText {
    private static final int ESCAPE = 0xDC00;

    private ByteText() {}

    public static String decode(byte[] bytes) {
        return decode(bytes, 0, bytes.length);
    }

    public static String decode(byte[] bytes, int offset, int length) {
        String plain = new String(bytes, offset, length, UTF_8);
        if (plain.indexOf('\uFFFD') < 0) {
            return plain;
        }
        CharsetDecoder decoder = UTF_8.newDecoder();
        ByteBuffer in = ByteBuffer.wrap(bytes, offset, length);
        CharBuffer out = CharBuffer.allocate(length);
        while (decoder.decode(in, out, true).isError()) {
            out.put((char) (ESCAPE | (in.get() & 0xff)));
        }
        return out.flip().toString();
    }

    public static byte[] encode(String text) {
        if (isUtf8(text)) {
            return text.getBytes(UTF_8);
        }
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        text.codePoints().forEach(c -> {
            if (isEscape(c)) {
                bytes.write(c);
            } else {
                bytes.writeBytes(Character.toString(c).getBytes(UTF_8));
            }
        });
        return bytes.toByteArray();
    }

    /** Whether the bytes are valid UTF-8, so that the string is plain text. */
    public static boolean isUtf8(String text) {
        for (int i = 0; i < text.length(); i++) {
            if (isEscape(text.charAt(i)) && (i == 0 || !Character.isHighSurrogate(text.charAt(i - 1)))) {
                return false;
            }
        }
        return true;
    }

    /** Quotes a string for a message, with {@code \xe9} for a byte that is not UTF-8. */
    public static String quote(String text) {
        StringBuilder shown = new StringBuilder();
        Text.quote(text)
                .codePoints()
                .forEach(
                        c -> shown.append(isEscape(c) ? "\\x" + Integer.toHexString(c & 0xff) : Character.toString(c)));
        return shown.toString();
    }

    /** Orders strings by their bytes. */
    public static int compare(String a, String b) {
        int common = Math.min(a.length(), b.length());
        for (int i = 0; i < common; i++) {
            char x = a.charAt(i);
            char y = b.charAt(i);
            if (x != y) {
                return Math.min(x, y) < 0x80 ? x - y : Arrays.compareUnsigned(encode(a), encode(b));
            }
        }
        return a.length() - b.length();
    }

    private static boolean isEscape(int c) {
        return c >= ESCAPE + 0x80 && c <= ESCAPE + 0xff;
    }
}
