package dev.modus.internal.files.layer;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.modus.internal.files.tree.ByteText;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.time.DateTimeException;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;

/** A PAX header, whose records override fields of the next member. Each is {@code LENGTH KEY=VALUE} and a line feed. */
final class PaxRecords {
    static final PaxRecords NONE = new PaxRecords(Map.of());
    static final String XATTR = "SCHILY.xattr.";
    static final String SPARSE_MAP = "GNU.sparse.map";

    private final Map<String, String> values;

    private PaxRecords(Map<String, String> values) {
        this.values = values;
    }

    static PaxRecords parse(byte[] bytes) throws IOException {
        Map<String, String> values = new HashMap<>();
        StringBuilder sparseMap = new StringBuilder();
        int start = 0;
        while (start < bytes.length) {
            int space = start;
            while (space < bytes.length && bytes[space] != ' ') {
                space++;
            }
            long end = start + decimal(new String(bytes, start, space - start, US_ASCII));
            if (end <= space + 1 || end > bytes.length || bytes[(int) end - 1] != '\n') {
                throw new IOException("a PAX record in the tar archive has the wrong length");
            }
            String[] pair =
                    ByteText.decode(bytes, space + 1, (int) end - space - 2).split("=", 2);
            if (pair.length < 2) {
                throw new IOException("a PAX record in the tar archive has no value");
            } else if (pair[0].equals("GNU.sparse.offset") || pair[0].equals("GNU.sparse.numbytes")) {
                // Version 0.0 of sparse files repeats these two keys, where 0.1 has one list.
                sparseMap.append(',').append(pair[1]);
            } else {
                values.put(pair[0], pair[1]);
            }
            start = (int) end;
        }
        if (!sparseMap.isEmpty()) {
            values.put(SPARSE_MAP, sparseMap.substring(1));
        }
        return new PaxRecords(values);
    }

    static byte[] encode(Map<String, String> values) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        values.forEach((key, value) -> {
            byte[] rest = ByteText.encode(" " + key + "=" + value + "\n");
            // The length counts its own digits.
            int length = rest.length + digits(rest.length + digits(rest.length));
            bytes.writeBytes(Integer.toString(length).getBytes(US_ASCII));
            bytes.writeBytes(rest);
        });
        return bytes.toByteArray();
    }

    private static int digits(int number) {
        return Integer.toString(number).length();
    }

    static long decimal(String text) throws IOException {
        try {
            return Long.parseLong(text);
        } catch (NumberFormatException e) {
            throw new IOException("a PAX record in the tar archive has a malformed number", e);
        }
    }

    /** An empty value counts as none. */
    String text(String key, String otherwise) {
        String value = values.getOrDefault(key, "");
        return value.isEmpty() ? otherwise : value;
    }

    long number(String key, long otherwise) throws IOException {
        String value = text(key, "");
        return value.isEmpty() ? otherwise : decimal(value);
    }

    Instant mtime(long otherwise) throws IOException {
        String value = text("mtime", "");
        try {
            if (value.isEmpty()) {
                return Instant.ofEpochSecond(otherwise);
            }
            String[] parts = value.split("\\.", 2);
            long nanos = parts.length < 2 ? 0 : decimal((parts[1] + "000000000").substring(0, 9));
            return Instant.ofEpochSecond(decimal(parts[0]), value.startsWith("-") ? -nanos : nanos);
        } catch (DateTimeException | ArithmeticException e) {
            throw new IOException("a time in the tar archive is out of range", e);
        }
    }

    Map<String, String> xattrs() {
        Map<String, String> xattrs = new HashMap<>();
        values.forEach((key, value) -> {
            if (key.startsWith(XATTR)) {
                xattrs.put(key.substring(XATTR.length()), value);
            }
        });
        return Map.copyOf(xattrs);
    }
}
