package dev.modus.internal.files.layer;

import static dev.modus.internal.files.layer.Archives.join;
import static dev.modus.internal.files.layer.Archives.member;
import static dev.modus.internal.files.layer.Archives.pax;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.modus.internal.files.tree.ByteContent;
import dev.modus.internal.files.tree.FileEntry;
import dev.modus.internal.files.tree.Owner;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Engines unpack layers with Go's archive/tar, so its reading of an archive is the right one. */
class TarReaderTest {
    private final ByteArrayOutputStream contents = new ByteArrayOutputStream();

    @TempDir
    Path home;

    private List<FileEntry> read(byte[]... parts) throws IOException {
        return TarReader.read(new ByteArrayInputStream(join(parts)), "/", contents, size -> ByteContent.EMPTY).stream()
                .map(TarItem::entry)
                .toList();
    }

    private static byte[] file(String name) throws IOException {
        return member('0', name, 4, "text");
    }

    @ParameterizedTest
    @ValueSource(ints = {516, 600, 1024, 1536, 2048})
    void mayEndAnywhereInThePaddingOfItsLastFile(int length) throws IOException {
        assertThat(read(Arrays.copyOf(file("a"), length))).map(FileEntry::path).containsExactly("/a");
        assertThat(contents).hasToString("text");
    }

    @ParameterizedTest
    @ValueSource(ints = {515, 1100})
    void mayNotEndInAFileOrAHeader(int length) {
        assertThatThrownBy(() -> read(Arrays.copyOf(join(file("a"), file("b")), length)))
                .hasMessageContaining("cut short");
    }

    @Test
    void onlyTwoEmptyBlocksEndIt() throws IOException {
        assertThat(read(file("a"), new byte[1024], "garbage".getBytes(ISO_8859_1)))
                .hasSize(1);
        assertThatThrownBy(() -> read(file("a"), new byte[512], file("b"))).hasMessageContaining("empty block");
    }

    @Test
    void refusesAHeaderThatMakesNoSense() throws IOException {
        byte[] damaged = file("a");
        damaged[0] = 'b';
        assertThatThrownBy(() -> read(damaged)).hasMessageContaining("checksum");
        assertThatThrownBy(() -> read(member('M', "a", 0, ""))).hasMessageContaining("unknown type");
        assertThatThrownBy(() -> read(member('x', "pax", 6, "9 a=b\n"), file("a")))
                .hasMessageContaining("PAX");
        assertThatThrownBy(() -> read(pax('x', "size=-1"), file("a"))).hasMessageContaining("negative");
    }

    @Test
    void aGlobalHeaderChangesNothing() throws IOException {
        assertThat(read(pax('g', "uid=77", "path=other", "SCHILY.xattr.user.a=b"), file("a")))
                .isEqualTo(read(file("a")));
    }

    @Test
    void onlyAFileHasContentWhateverSizeIsStated() throws IOException {
        assertThat(read(member('5', "d", 4096, ""), member('1', "h", 9, ""), member('2', "s", 9, ""), file("a")))
                .map(FileEntry::path)
                .containsExactly("/d", "/h", "/s", "/a");
    }

    @Test
    void namesKeepTheirBytesInEveryForm() throws IOException {
        assertThat(read(
                        file("café"),
                        pax('x', "path=cafè"),
                        file("short"),
                        member('L', "long", 5, "cafç\0"),
                        member('K', "long", 5, "cafæ\0"),
                        member('2', "short", 0, "")))
                .map(entry -> entry.path() + entry.linkTarget())
                .containsExactly("/caf\udce9", "/caf\udce8", "/caf\udce7caf\udce6");
    }

    @Test
    void paxRecordsHoldBytesAndAnEmptyOneKeepsTheField() throws IOException {
        FileEntry entry = read(
                        pax(
                                'x',
                                "SCHILY.xattr.a=\0\200\n=",
                                "SCHILY.xattr.b=",
                                "linkpath=",
                                "mtime=-1.25",
                                "atime=1.5"),
                        file("a"))
                .get(0);
        assertThat(entry.xattrs()).isEqualTo(Map.of("a", "\0\udc80\n=", "b", ""));
        assertThat(entry.mtime()).isEqualTo(Instant.ofEpochMilli(-1250));
    }

    private List<FileEntry> readFromGnuTar(String options) throws IOException {
        Process tar = new ProcessBuilder("sh", "-c", "tar -c " + options)
                .directory(home.toFile())
                .start();
        return read(tar.getInputStream().readAllBytes());
    }

    @ParameterizedTest
    @EnabledOnOs(OS.LINUX)
    @ValueSource(strings = {"gnu", "pax --sparse-version=0.0", "pax --sparse-version=0.1", "pax --sparse-version=1.0"})
    void fillsTheHolesOfSparseFiles(String format) throws IOException {
        try (var file = new RandomAccessFile(home.resolve("holes").toFile(), "rw")) {
            for (int i = 1; i <= 60; i++) {
                file.seek(i * 20_000L);
                file.write(i);
            }
            file.setLength(1_300_000);
        }
        byte[] holes = Files.readAllBytes(home.resolve("holes"));
        Files.writeString(home.resolve("next"), "n");
        assertThat(readFromGnuTar("--sparse --format=" + format + " holes next"))
                .map(FileEntry::path)
                .containsExactly("/holes", "/next");
        assertThat(Arrays.mismatch(contents.toByteArray(), join(holes, new byte[] {'n'})))
                .isEqualTo(-1);
    }

    @Test
    @EnabledOnOs(OS.LINUX)
    void readsOldHeadersPrefixesAndNumbersInBase256() throws IOException {
        String directory = "d".repeat(90);
        Files.createFile(Files.createDirectory(home.resolve(directory)).resolve("f".repeat(90)));
        assertThat(readFromGnuTar("--format=v7 --no-recursion d*").get(0).isDirectory())
                .isTrue();
        assertThat(readFromGnuTar("--format=ustar d*").get(1).path()).isEqualTo("/" + directory + "/" + "f".repeat(90));
        FileEntry entry = readFromGnuTar("--format=gnu --owner=:4000000000 --group=:3000000 --mtime=@-9 d*")
                .get(0);
        assertThat(entry.owner()).isEqualTo(new Owner(4_000_000_000L, 3_000_000));
        assertThat(entry.mtime()).isEqualTo(Instant.ofEpochSecond(-9));
    }
}
