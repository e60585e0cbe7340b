package dev.modus.internal.files.layer;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveOutputStream;
import org.apache.commons.compress.archivers.tar.TarConstants;
import org.apache.commons.compress.archivers.zip.ZipEncodingHelper;

/** Makes archives as other tools might, with none of the product's code. Each character is one byte. */
final class Archives {
    private Archives() {}

    /** Members are {@code dir/}, {@code file=text}, {@code link->target} and {@code link=>file}, between spaces. */
    static byte[] of(String members) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (var tar = new TarArchiveOutputStream(bytes, "ISO-8859-1")) {
            tar.setLongFileMode(TarArchiveOutputStream.LONGFILE_GNU);
            for (String member : members.split(" ", -1)) {
                String[] parts = member.split("->|=>|=", 2);
                String rest = parts.length > 1 ? parts[1] : "";
                byte flag = flag(member);
                byte[] content = flag == TarConstants.LF_NORMAL ? rest.getBytes(ISO_8859_1) : new byte[0];
                TarArchiveEntry header = new TarArchiveEntry(parts[0], flag, true);
                header.setLinkName(flag == TarConstants.LF_NORMAL ? "" : rest);
                header.setSize(content.length);
                tar.putArchiveEntry(header);
                tar.write(content);
                tar.closeArchiveEntry();
            }
        }
        return bytes.toByteArray();
    }

    /** One member with any type, and a size that need not be that of its content. */
    static byte[] member(char type, String name, long size, String content) throws IOException {
        TarArchiveEntry header = new TarArchiveEntry(name, (byte) type);
        header.setSize(size);
        header.setModTime(5000);
        byte[] bytes = new byte[512 + (content.length() + 511) / 512 * 512];
        header.writeEntryHeader(bytes, ZipEncodingHelper.getZipEncoding("ISO-8859-1"), true);
        System.arraycopy(content.getBytes(ISO_8859_1), 0, bytes, 512, content.length());
        return bytes;
    }

    /** A PAX header of {@code key=value} records, each of 6 to 95 bytes. */
    static byte[] pax(char type, String... records) throws IOException {
        StringBuilder text = new StringBuilder();
        for (String record : records) {
            text.append(record.length() + 4).append(' ').append(record).append('\n');
        }
        return member(type, "pax", text.length(), text.toString());
    }

    static byte[] join(byte[]... parts) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        for (byte[] part : parts) {
            bytes.writeBytes(part);
        }
        return bytes.toByteArray();
    }

    private static byte flag(String member) {
        if (member.contains("->")) {
            return TarConstants.LF_SYMLINK;
        } else if (member.contains("=>")) {
            return TarConstants.LF_LINK;
        }
        return member.endsWith("/") ? TarConstants.LF_DIR : TarConstants.LF_NORMAL;
    }
}
