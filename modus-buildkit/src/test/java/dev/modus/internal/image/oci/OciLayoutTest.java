package dev.modus.internal.image.oci;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.modus.plan.ImageReference;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class OciLayoutTest {
    @TempDir
    Path root;

    private static Descriptor put(OciLayout layout, String content) {
        return layout.put(MediaTypes.MANIFEST, content.getBytes(UTF_8));
    }

    @Test
    void aNameMovesHoweverItIsSpelt() {
        OciLayout layout = new OciLayout(root);
        Descriptor second = put(layout, "second");
        layout.tag(Map.of("app", put(layout, "first"), "other:1", second));
        layout.tag(Map.of("docker.io/library/app:latest", second));

        assertThat(layout.tags()).containsOnlyKeys("other:1", "docker.io/library/app:latest");
        assertThat(layout.find(ImageReference.parse("app")).map(Descriptor::digest))
                .contains(second.digest());
    }

    @Test
    void aNameThatAnotherToolGaveIsFoundAndMoved() throws IOException {
        OciLayout layout = new OciLayout(root);
        Descriptor first = put(layout, "first");
        List<Descriptor> entries = Stream.of("No Reference", "base")
                .map(name -> first.withAnnotations(Map.of("org.opencontainers.image.ref.name", name)))
                .toList();
        Files.write(root.resolve("index.json"), new Index(entries).bytes());
        assertThat(layout.find(ImageReference.parse("base:latest")).map(Descriptor::digest))
                .contains(first.digest());

        layout.tag(Map.of("base:latest", put(layout, "second")));
        assertThat(layout.tags()).containsOnlyKeys("No Reference", "base:latest");
    }

    @Test
    void writersAtOnceLoseNoName() {
        IntStream.range(0, 40).parallel().forEach(i -> {
            OciLayout layout = new OciLayout(root);
            layout.tag(Map.of("app:" + i, put(layout, "shared")));
        });

        assertThat(new OciLayout(root).tags()).hasSize(40);
    }

    @ParameterizedTest
    @CsvSource({"conten, cut short after 6 of 7 bytes", "contents, longer than its 7 bytes", "CONTENT, wrong digest"})
    void aBlobThatIsNotAsDescribedLeavesNothing(String served, String message) {
        Descriptor blob = Descriptor.of(MediaTypes.LAYER, "content".getBytes(UTF_8));

        assertThatThrownBy(() -> new OciLayout(root).put(blob, new ByteArrayInputStream(served.getBytes(UTF_8))))
                .hasMessageContaining(message);
        assertThat(root.resolve("blobs/sha256")).isEmptyDirectory();
        assertThat(root).isDirectoryNotContaining(TempPath::isTemporary);
    }

    @Test
    void aBlobThatWasDamagedOnDiskIsNotRead() throws IOException {
        OciLayout layout = new OciLayout(root);
        Descriptor blob = put(layout, "content");
        Files.writeString(layout.file(blob), "CONTENT");

        assertThatThrownBy(() -> layout.read(blob)).hasMessageContainingAll(root.toString(), "wrong digest");
    }

    @Test
    void aDigestIsNeverAPath() {
        assertThatThrownBy(() -> Digest.parse("sha256:../../index.json")).hasMessageContaining("is no digest");
    }

    @ParameterizedTest
    @CsvSource({"app:a__b", "a__b/c---d:_x", "app:1.-2_", "app:a_b"})
    void everyNameIsWrittenInTheLayoutsGrammar(String name) {
        OciLayout layout = new OciLayout(root);
        layout.tag(Map.of(name, put(layout, "first")));
        layout.tag(Map.of("app:a_b", layout.find(ImageReference.parse(name)).orElseThrow()));

        String component = "[A-Za-z0-9]+(([-._:@+]|--)[A-Za-z0-9]+)*";
        assertThat(layout.tags()).containsOnlyKeys(name, "app:a_b");
        assertThat(layout.tags().values())
                .extracting(entry -> entry.annotations().get("org.opencontainers.image.ref.name"))
                .doesNotHaveDuplicates()
                .allMatch(written -> written.matches(component + "(/" + component + ")*"));
    }

    @Test
    void aNameThatWasWrittenOutsideTheGrammarIsFoundAndMoved() throws IOException {
        OciLayout layout = new OciLayout(root);
        Descriptor old = put(layout, "first")
                .withAnnotations(Map.of(
                        "org.opencontainers.image.ref.name",
                        "app:a__b",
                        "io.containerd.image.name",
                        ImageReference.parse("app:a__b").toString()));
        Files.write(root.resolve("index.json"), new Index(List.of(old)).bytes());
        assertThat(layout.tags()).containsOnlyKeys("app:a__b");
        assertThat(layout.find(ImageReference.parse("app:a__b")).map(Descriptor::digest))
                .contains(old.digest());

        Descriptor second = put(layout, "second");
        layout.tag(Map.of("app:a__b", second));

        assertThat(layout.tags().values()).extracting(Descriptor::digest).containsExactly(second.digest());
    }
}
