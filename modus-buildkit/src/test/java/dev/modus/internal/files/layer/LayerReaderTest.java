package dev.modus.internal.files.layer;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.modus.internal.files.tree.ByteContent;
import dev.modus.internal.files.tree.FileEntry;
import dev.modus.internal.files.tree.Owner;
import dev.modus.internal.image.oci.Descriptor;
import dev.modus.internal.image.oci.Digest;
import dev.modus.internal.image.oci.OciLayout;
import io.airlift.compress.zstd.ZstdOutputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LayerReaderTest {
    @TempDir
    Path home;

    private OciLayout layout;
    private DiskCache diskCache;
    private byte[] tar;

    @BeforeEach
    void makeALayer() throws IOException {
        layout = new OciLayout(home.resolve("layout"));
        diskCache = new DiskCache(home);
        tar = Archives.of("a=first link=>a d/ d/b=second");
    }

    private LayerReader reader(byte[] blob) {
        return new LayerReader(layout, layout.put("", blob), Digest.of(tar), home);
    }

    private String lastFile(byte[] blob) throws IOException {
        try (LayerReader reader = reader(blob);
                InputStream in =
                        reader.items(diskCache).get(3).entry().content().open()) {
            return new String(in.readAllBytes(), UTF_8);
        }
    }

    @Test
    void readsZstd() throws IOException {
        assertThat(lastFile(zstd(tar))).isEqualTo("second");
    }

    @Test
    void readsZstdInChunksWithSkippableFramesBetweenThem() throws IOException {
        byte[] skippable = HexFormat.of().parseHex("532a4d18" + "02000000" + "abcd");
        ByteArrayOutputStream blob = new ByteArrayOutputStream();
        blob.write(skippable);
        for (int at = 0; at < tar.length; at += 512) {
            blob.write(zstd(Arrays.copyOfRange(tar, at, at + 512)));
            blob.write(skippable);
        }
        assertThat(lastFile(blob.toByteArray())).isEqualTo("second");
    }

    @Test
    void readsZstdWithAWindowOfUpTo128MiB() throws IOException {
        assertThat(lastFile(zstdWithWindow(27))).isEqualTo("second");
        assertThatThrownBy(() -> lastFile(zstdWithWindow(28))).hasMessageContaining("window of more than 128 MiB");
    }

    /** The compressor's frame under a header that states a window and no content size, as when streaming. */
    private byte[] zstdWithWindow(int bits) throws IOException {
        byte[] frame = zstd(tar);
        assertThat(frame[4]).as("one segment, a size in two bytes, a checksum").isEqualTo((byte) 0x64);
        ByteArrayOutputStream blob = new ByteArrayOutputStream();
        blob.write(frame, 0, 4);
        blob.write(new byte[] {0x04, (byte) ((bits - 10) << 3)});
        blob.write(frame, 7, frame.length - 7);
        return blob.toByteArray();
    }

    private static byte[] zstd(byte[] content) throws IOException {
        ByteArrayOutputStream frame = new ByteArrayOutputStream();
        try (OutputStream zstd = new ZstdOutputStream(frame)) {
            zstd.write(content);
        }
        return frame.toByteArray();
    }

    @Test
    void readsGzipOfSeveralMembers() throws IOException {
        ByteArrayOutputStream blob = new ByteArrayOutputStream();
        for (int at = 0; at < tar.length; at += 512) {
            try (OutputStream gzip = new GZIPOutputStream(blob)) {
                gzip.write(tar, at, 512);
            }
        }
        assertThat(lastFile(blob.toByteArray())).isEqualTo("second");
    }

    @Test
    void checksBothDigests() throws IOException {
        assertThatThrownBy(() -> lastFile(Archives.of("a=other"))).hasMessageContaining("the image's config states");
        Descriptor blob = layout.put("", tar);
        byte[] damaged = Arrays.copyOf(tar, tar.length);
        damaged[512] ^= 1;
        Files.write(layout.file(blob), damaged);
        assertThatThrownBy(() -> lastFile(tar)).hasMessageContaining("wrong digest");
    }

    @Test
    void aNotedLayerIsListedWithoutBeingRead() throws IOException {
        assertThat(lastFile(tar)).isEqualTo("second");
        assertThat(lastFile(tar)).isEqualTo("second");
        try (LayerReader reader = reader(tar)) {
            Files.delete(layout.file(Descriptor.of("", tar)));
            List<TarItem> items = reader.items(diskCache);
            assertThat(items).map(item -> item.entry().path()).containsExactly("/a", "/link", "/d", "/d/b");
            assertThat(items.get(1).sameFileAs()).isEqualTo("/a");
        }
    }

    /** Notes a listing as version 1 did, which wrote {@code ?} for a byte that was not UTF-8. */
    private void noteAsVersion1(String path) {
        FileEntry entry = FileEntry.file(path, 0644, Owner.ROOT, Instant.EPOCH, ByteContent.EMPTY);
        diskCache.put(
                "listing " + Digest.of(tar) + " " + Digest.of(tar),
                ListingFormat.encode(List.of(new TarItem(entry, null))));
    }

    @Test
    void aLossyListingOfVersion1IsReplaced() throws IOException {
        tar = Archives.of("café=");
        noteAsVersion1("/caf?");
        LayerReader withoutBlob = reader(tar);
        Files.delete(layout.file(Descriptor.of("", tar)));
        assertThatThrownBy(() -> withoutBlob.items(diskCache)).hasMessageContaining("cannot read the layer");
        assertThat(reader(tar).items(diskCache).get(0).entry().path()).isEqualTo("/caf\udce9");
        Files.delete(layout.file(Descriptor.of("", tar)));
        assertThat(withoutBlob.items(diskCache).get(0).entry().path()).isEqualTo("/caf\udce9");
    }

    @Test
    void aListingOfVersion1StandsInForALayerThatIsGone() throws IOException {
        noteAsVersion1("/größe");
        LayerReader reader = reader(tar);
        Files.delete(layout.file(Descriptor.of("", tar)));
        assertThat(reader.items(diskCache).get(0).entry().path()).isEqualTo("/größe");
    }

    @Test
    void aDamagedNoteIsNotBelieved() throws IOException {
        lastFile(tar);
        try (Stream<Path> files = Files.list(home.resolve("notes-v1"))) {
            Path note = files.findFirst().orElseThrow();
            Files.write(note, Arrays.copyOf(Files.readAllBytes(note), 40));
        }
        assertThat(lastFile(tar)).isEqualTo("second");
    }
}
