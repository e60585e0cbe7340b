package dev.modus.internal.files.copy;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.modus.internal.files.layer.TarItem;
import dev.modus.internal.files.tree.ByteContent;
import dev.modus.internal.files.tree.FileEntry;
import dev.modus.plan.Access;
import dev.modus.plan.Caching;
import dev.modus.plan.Copy;
import dev.modus.plan.CopyOptions;
import io.airlift.compress.zstd.ZstdOutputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveOutputStream;
import org.apache.commons.compress.archivers.tar.TarConstants;
import org.apache.commons.compress.compressors.CompressorStreamFactory;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class UnpackerTest {
    private Path temp;
    private Unpacker unpacker;

    @BeforeEach
    void open(@TempDir Path directory) {
        temp = directory;
        unpacker = new Unpacker(directory);
    }

    @AfterEach
    void leavesNothingBehind() {
        unpacker.close();
        assertThat(temp).isEmptyDirectory();
    }

    @ParameterizedTest
    @ValueSource(strings = {"plain", "gz", "bzip2", "xz", "zstd"})
    void detectsArchivesByTheirContent(String format) throws IOException {
        Changes archive = unpack("", compressed(format, tar("d/ d/f")), Access.DEFAULT);
        Changes other = unpack("", compressed(format, "text".repeat(999).getBytes(UTF_8)), Access.DEFAULT);

        assertThat(Trees.names(archive.entries())).isEqualTo("out/ out/d/ out/d/f");
        try (InputStream file = archive.find("/out/d/f").content().open()) {
            assertThat(file).hasContent("d/f");
        }
        assertThat(Trees.names(other.entries())).isEqualTo("out/ out/source");
    }

    @ParameterizedTest(name = "{0}")
    @CsvSource(delimiter = '|', textBlock = """
            dots stop at the destination    | ''                   | ../../f           | out/ out/f
            so does an absolute name        | ''                   | /f                | out/ out/f
            so does an absolute link        | etc/                 | l->/etc l/f       | out/ out/etc/ out/etc/f out/l->/etc
            so does a relative link         | etc/                 | l->../etc l/f     | out/ out/etc/ out/etc/f out/l->../etc
            so does a link in the image     | etc/ out/ out/l->/etc | l/f              | out/etc/ out/etc/f
            a file replaces a link          | x out/ out/l->/x     | l                 | out/l
            a file replaces a directory     | ''                   | d/ d/f d          | out/ out/d
            a directory replaces a link     | x/ out/ out/l->/x    | l/ l/f            | out/l/ out/l/f
            """)
    void keepsMembersInside(String rule, String image, String members, String expected) throws IOException {
        assertThat(Trees.names(unpack(image, tar(members), Access.DEFAULT).entries()))
                .isEqualTo(expected);
    }

    @Test
    void aHardLinkReachesOnlyFilesInTheDestination() throws IOException {
        assertThat(TarItem.of(unpack("", tar("a b=>a"), Access.DEFAULT).asLayer()))
                .extracting(TarItem::sameFileAs)
                .containsExactly(null, null, "/out/a");
        assertThatThrownBy(() -> unpack("secret", tar("b=>../secret"), Access.DEFAULT))
                .hasMessageContaining("a hard link to \"secret\", which is no file in \"/out\"");
    }

    @Test
    void chownAppliesToMembersAndChmodDoesNot() throws IOException {
        assertThat(Trees.access(unpack("", tar("d/f"), Access.DEFAULT).entries()))
                .containsExactly("/out 755 0:0", "/out/d 755 0:0", "/out/d/f 644 3:4");
        assertThat(Trees.access(unpack("", tar("d/f"), new Access("7:8", "700")).entries()))
                .containsExactly("/out 755 7:8", "/out/d 755 0:0", "/out/d/f 644 7:8");
    }

    @Test
    void anArchiveThatIsCutShortIsAnError() {
        assertThatThrownBy(() -> unpack("", Arrays.copyOf(tar("file"), 514), Access.DEFAULT))
                .hasMessageContaining("cannot unpack \"source\"");
    }

    private Changes unpack(String image, byte[] archive, Access access) {
        FileEntry file = Trees.file("/source", "").withContent(new ByteContent(archive));
        CopyOptions options = new CopyOptions(List.of(), false, false, true);
        Copy copy = new Copy(null, List.of("source"), "/out/", access, options, Caching.DEFAULT);
        Changes changes = Changes.toImage(Trees.parse(image), Instant.EPOCH);
        FileCopier.copy(copy, List.of(new CopySource(file, List.of())), "/", changes, unpacker);
        return changes;
    }

    /** Members are written as in {@link Trees}, and {@code b=>a} is a hard link. A file holds its name. */
    private static byte[] tar(String members) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (TarArchiveOutputStream tar = new TarArchiveOutputStream(bytes)) {
            for (String member : members.split(" ", -1)) {
                String[] link = member.split("[-=]>", -1);
                TarArchiveEntry entry = link.length == 1
                        ? new TarArchiveEntry(member, true)
                        : new TarArchiveEntry(
                                link[0], member.contains("=>") ? TarConstants.LF_LINK : TarConstants.LF_SYMLINK);
                byte[] content = link.length > 1 || entry.isDirectory() ? new byte[0] : member.getBytes(UTF_8);
                entry.setLinkName(link.length > 1 ? link[1] : "");
                entry.setIds(3, 4);
                entry.setSize(content.length);
                tar.putArchiveEntry(entry);
                tar.write(content);
                tar.closeArchiveEntry();
            }
        }
        return bytes.toByteArray();
    }

    private static byte[] compressed(String format, byte[] content) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (OutputStream out = switch (format) {
            case "plain" -> bytes;
            case "zstd" -> new ZstdOutputStream(bytes);
            default -> new CompressorStreamFactory().createCompressorOutputStream(format, bytes);
        }) {
            out.write(content);
        }
        return bytes.toByteArray();
    }
}
