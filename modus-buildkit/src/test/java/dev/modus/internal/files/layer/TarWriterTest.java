package dev.modus.internal.files.layer;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.modus.internal.files.tree.ByteContent;
import dev.modus.internal.files.tree.Content;
import dev.modus.internal.files.tree.FileEntry;
import dev.modus.internal.files.tree.Owner;
import dev.modus.internal.image.oci.Digest;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class TarWriterTest {
    private static byte[] archive(FileEntry entry) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        TarWriter.write(TarItem.of(List.of(entry)), bytes);
        return bytes.toByteArray();
    }

    private static FileEntry withAttribute(String value) {
        return new FileEntry(
                "/" + "größe".repeat(40),
                FileEntry.Type.SYMLINK,
                0777,
                new Owner(3_000_000, 4_000_000_000L),
                Instant.ofEpochSecond(5),
                ByteContent.EMPTY,
                "t".repeat(200),
                0,
                Map.of("security.capability", value));
    }

    @Test
    void whatAPlainHeaderCannotHoldGoesInPaxForm() throws IOException {
        FileEntry entry = withAttribute("\1\0\0\2\0\4");
        byte[] archive = archive(entry);
        assertThat(archive).asString(UTF_8).contains("path=größe", "linkpath=t", "uid=3000000", "gid=4000000000");
        assertThat(TarReader.read(new ByteArrayInputStream(archive), "/", OutputStream.nullOutputStream(), null))
                .containsExactly(new TarItem(entry, null));
    }

    @Test
    void namesAndAttributesKeepTheirBytes() throws IOException {
        FileEntry link = withAttribute("\1\0\0\2\udc80\n\uFFFD").withPath("/caf\udce9");
        FileEntry file = FileEntry.file("/caf\udce8", 0644, Owner.ROOT, Instant.EPOCH, new ByteContent(new byte[3]));
        List<TarItem> items = List.of(
                new TarItem(withAttribute(""), null),
                new TarItem(link, null),
                new TarItem(file, null),
                new TarItem(file.withPath("/hard").withContent(ByteContent.EMPTY), file.path()),
                new TarItem(withAttribute("plain"), null));
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        TarWriter.write(items, bytes);
        assertThat(bytes.toString(ISO_8859_1)).contains(" path=café\n", " linkpath=cafè\n", "=\1\0\0\2\200\n");
        InputStream in = new ByteArrayInputStream(bytes.toByteArray());
        assertThat(TarReader.read(in, "/", OutputStream.nullOutputStream(), size -> file.content()))
                .isEqualTo(items);
    }

    @Test
    void aFileOver8GibHasItsSizeInPaxForm() {
        Content huge = new Content() {
            @Override
            public long size() {
                return 9L << 30;
            }

            @Override
            public InputStream open() {
                return new ByteArrayInputStream(new byte[1 << 20]);
            }

            @Override
            public String version() {
                return "";
            }
        };
        ByteArrayOutputStream start = new ByteArrayOutputStream();
        List<TarItem> items = TarItem.of(List.of(FileEntry.file("/huge", 0644, Owner.ROOT, Instant.EPOCH, huge)));
        // The header is out long before the content turns out to be short.
        assertThatThrownBy(() -> TarWriter.write(items, start)).isInstanceOf(IOException.class);
        assertThat(start.toString(UTF_8).substring(0, 1024)).contains(" size=9663676416\n");
    }

    /** A change in these bytes changes the digest of every image that the embedded builder makes. */
    @Test
    void theSameEntryAlwaysGivesTheSameBytes() throws IOException {
        Content text = new ByteContent("text".getBytes(UTF_8));
        FileEntry entry = FileEntry.file("/größe", 0644, Owner.ROOT, Instant.ofEpochSecond(5, 999), text);
        assertThat(archive(entry)).asString(UTF_8).doesNotContain("atime", "ctime", "mtime");
        assertThat(Digest.of(archive(entry)).hex())
                .isEqualTo("366dccf2a7f2ad578a8fb57efabb76cb3c0b2e8e48507bff67b1c49485bd4f07");
    }
}
