package dev.modus.internal.files.layer;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveOutputStream;
import org.apache.commons.compress.archivers.tar.TarConstants;

/** Makes archives as other tools might, with none of the product's code. */
final class Archives {
    private Archives() {}

    /** Members are {@code dir/}, {@code file=text}, {@code link->target} and {@code link=>file}, between spaces. */
    static byte[] of(String members) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (var tar = new TarArchiveOutputStream(bytes, "UTF-8")) {
            tar.setLongFileMode(TarArchiveOutputStream.LONGFILE_GNU);
            for (String member : members.split(" ", -1)) {
                String[] parts = member.split("->|=>|=", 2);
                String rest = parts.length > 1 ? parts[1] : "";
                byte flag = flag(member);
                byte[] content = flag == TarConstants.LF_NORMAL ? rest.getBytes(UTF_8) : new byte[0];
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

    private static byte flag(String member) {
        if (member.contains("->")) {
            return TarConstants.LF_SYMLINK;
        } else if (member.contains("=>")) {
            return TarConstants.LF_LINK;
        }
        return member.endsWith("/") ? TarConstants.LF_DIR : TarConstants.LF_NORMAL;
    }
}
