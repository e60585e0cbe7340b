package dev.modus.internal.files.layer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.modus.internal.image.oci.Descriptor;
import dev.modus.internal.image.oci.MediaTypes;
import dev.modus.internal.image.oci.OciLayout;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ImageFilesTest {
    @TempDir
    Path home;

    /** Layers are between bars. */
    private Path extract(String layers) throws IOException {
        OciLayout layout = new OciLayout(home.resolve("layout"));
        List<Descriptor> blobs = new ArrayList<>();
        for (String layer : layers.split(" \\| ", -1)) {
            blobs.add(layout.put(MediaTypes.LAYER, Archives.of(layer)));
        }
        Path out = Files.createDirectory(home.resolve("out"));
        ImageFiles.extract(blobs, layout, out);
        return out;
    }

    private static String describe(Path root) throws IOException {
        List<String> members = new ArrayList<>();
        try (Stream<Path> paths = Files.walk(root)) {
            for (Path path : paths.skip(1).sorted().toList()) {
                String name = root.relativize(path).toString();
                if (Files.isSymbolicLink(path)) {
                    members.add(name + "->" + Files.readSymbolicLink(path));
                } else {
                    members.add(Files.isDirectory(path) ? name + "/" : name + "=" + Files.readString(path));
                }
            }
        }
        return String.join(" ", members);
    }

    @ParameterizedTest(name = "{0}")
    @CsvSource(delimiter = ':', textBlock = """
            a whiteout: a=1 d/b=2 k=3 | .wh.a .wh.d .wh.never: k=3
            an opaque directory, marked last: d/a=1 | d/b=2 d/.wh..wh..opq: d/ d/b=2
            a whiteout spares its own layer: a=1 | a=2 .wh.a: a=2
            directories merge: d/a=1 | ./d/ ./d/b=2: d/ d/a=1 d/b=2
            a file over a directory, and back: d/a=1 | d=2 | d/: d/
            a directory over a link: real/a=1 lib->real | lib/ lib/.wh..wh..opq: lib/ real/ real/a=1
            a file below a link: real/ lib->real | lib/a=1: lib->real real/ real/a=1
            a hard link outlives its original: a=1 b=>a | .wh.a: b=1
            a hard link keeps the old content: a=1 b=>a | a=2: a=2 b=1
            a whiteout below a link: real/a=1 real/b=2 lib->real | lib/.wh.a: lib->real real/ real/b=2
            an opaque mark below a link: real/a=1 lib->/real | lib/b=2 lib/.wh..wh..opq: lib->/real real/ real/b=2
            a whiteout below a link of its layer: real/a=1 | lib->real lib/.wh.a: lib->real real/
            an opaque mark reaches down: d/e/a=1 | d/e/b=2 d/.wh..wh..opq: d/ d/e/ d/e/b=2
            a hard link through a link: real/a=1 lib->real | b=>lib/a lib/.wh.a: b=1 lib->real real/
            the bookkeeping of AUFS: a=1 | .wh..wh.plnk/ .wh..wh.plnk/1=2: a=1
            targets stay as written: a->d/ b->/d/ c->.//d// e->./d/. f->/ g->//: a->d/ b->/d/ c->.//d// e->./d/. f->/ g->//
            one layer twice: a=1 | a=2 | a=1: a=1
            """)
    void flattens(String name, String layers, String expected) throws IOException {
        assertThat(describe(extract(layers))).isEqualTo(expected);
    }

    @Test
    void noMemberEscapes() throws IOException {
        Path beside = Files.createDirectory(home.resolve("beside"));
        Files.writeString(beside.resolve("kept"), "mine");
        Path out = extract("../beside/dots=1 up->../beside up/linked=2 | up/.wh.kept kept->../beside/kept kept=3");
        assertThat(describe(out)).isEqualTo("beside/ beside/dots=1 beside/linked=2 kept=3 up->../beside");
        assertThat(describe(beside)).isEqualTo("kept=mine");
        assertThat(home.toFile().list()).containsExactlyInAnyOrder("beside", "layout", "out");
    }

    @Test
    void aHardLinkCannotNameAFileOutside() throws IOException {
        Files.writeString(home.resolve("secret"), "mine");
        assertThatThrownBy(() -> extract("a=>../secret")).hasMessageContaining("no file in the image");
    }

    @Test
    @EnabledOnOs(OS.LINUX)
    void namesKeepTheirBytes() throws Exception {
        Path out = extract("café=1 cafè=2 hard=>cafè soft->café slashes->.//cafè");
        Process cat = new ProcessBuilder("sh", "-c", "cat \"$(printf 'caf\\351')\" hard soft slashes")
                .directory(out.toFile())
                .start();
        assertThat(cat.getInputStream()).hasContent("1212");
    }

    @Test
    void hardLinksStayLinked() throws IOException {
        Path out = extract("b=1 a=>b");
        assertThat(Files.isSameFile(out.resolve("a"), out.resolve("b"))).isTrue();
    }
}
