package dev.modus.internal.source;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.modus.source.Diagnostic;
import dev.modus.source.ModusException;
import dev.modus.source.Source;
import dev.modus.source.Span;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.util.function.Consumer;

/**
 * Decodes a file in UTF-8, UTF-16 or UTF-32, with or without a byte-order mark, or in Windows-1252. Any line ending is
 * accepted.
 */
public final class TextDecoder {
    private TextDecoder() {}

    /**
     * Decodes the bytes of the named file.
     *
     * @param notices told when the text is not valid UTF-8 and is therefore read as Windows-1252
     * @throws ModusException when the file is damaged in the encoding that it declares
     */
    public static Source decode(String name, byte[] bytes, Consumer<Diagnostic> notices) {
        Charset charset = detect(bytes);
        ByteBuffer input = ByteBuffer.wrap(bytes);
        try {
            return source(name, charset.newDecoder().decode(input).toString());
        } catch (CharacterCodingException e) {
            CharBuffer sound = charset.decode(ByteBuffer.wrap(bytes, 0, input.position()));
            int line = (int) sound.chars().filter(c -> c == '\n').count() + 1;
            if (!charset.equals(UTF_8) || startsWith(bytes, 0xEF, 0xBB, 0xBF)) {
                Span place = source(name, new String(bytes, charset)).line(line);
                throw new ModusException(
                        Diagnostic.error(place, "the file starts as " + charset + ", but this line is not valid in it")
                                .withHelp("save the file again as UTF-8"),
                        e);
            }
            Source legacy = source(name, new String(bytes, Charset.forName("windows-1252")));
            notices.accept(Diagnostic.notice(legacy.line(line), "not valid UTF-8, so the file is read as Windows-1252")
                    .withHelp("if this line looks wrong, save the file as UTF-8"));
            return legacy;
        }
    }

    /** Removes the byte-order mark from decoded text, and turns every line ending into {@code \n}. */
    public static Source source(String name, String text) {
        int start = 0;
        while (text.startsWith("\uFEFF", start)) {
            start++;
        }
        return Source.ofSaved(name, text.substring(start));
    }

    private static Charset detect(byte[] bytes) {
        if (startsWith(bytes, 0xFF, 0xFE, 0, 0) || startsAsUtf32(bytes, 0)) {
            return Charset.forName("UTF-32LE");
        } else if (startsWith(bytes, 0, 0, 0xFE, 0xFF) || startsAsUtf32(bytes, 3)) {
            return Charset.forName("UTF-32BE");
        } else if (startsWith(bytes, 0xFF, 0xFE) || mostlyZero(bytes, 1)) {
            return UTF_16LE;
        } else if (startsWith(bytes, 0xFE, 0xFF) || mostlyZero(bytes, 0)) {
            return UTF_16BE;
        }
        return UTF_8;
    }

    /**
     * UTF-16 without a byte-order mark is recognised by its zero bytes: each ASCII character has one, and a file starts
     * with such a character.
     */
    private static boolean mostlyZero(byte[] bytes, int parity) {
        int pairs = Math.min(bytes.length, 1024) / 2;
        int zeros = 0;
        for (int i = 0; i < pairs; i++) {
            zeros += bytes[2 * i + parity] == 0 && bytes[2 * i + 1 - parity] != 0 ? 1 : 0;
        }
        return bytes.length % 2 == 0 && zeros * 4 > pairs && bytes[parity] == 0;
    }

    /** Whether a file starts with an ASCII character in four bytes, of which only the one at {@code lowest} is set. */
    private static boolean startsAsUtf32(byte[] bytes, int lowest) {
        if (bytes.length == 0 || bytes.length % 4 != 0 || bytes[lowest] <= 0) {
            return false;
        }
        int[] character = new int[4];
        character[lowest] = bytes[lowest];
        return startsWith(bytes, character);
    }

    private static boolean startsWith(byte[] bytes, int... mark) {
        for (int i = 0; i < mark.length; i++) {
            if (i >= bytes.length || (bytes[i] & 0xFF) != mark[i]) {
                return false;
            }
        }
        return true;
    }
}
