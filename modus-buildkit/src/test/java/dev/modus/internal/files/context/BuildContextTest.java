package dev.modus.internal.files.context;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.modus.internal.files.tree.Content;
import dev.modus.internal.files.tree.FileEntry;
import dev.modus.source.ModusException;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

class BuildContextTest {
    @TempDir
    Path home;

    private Path write(String name, String text) throws IOException {
        Path file = home.resolve("context").resolve(HostNames.path(name));
        Files.createDirectories(file.getParent());
        return Files.writeString(file, text);
    }

    private void link(String name, String target) throws IOException {
        Files.createSymbolicLink(home.resolve("context").resolve(name), HostNames.path(target));
    }

    private BuildContext context() {
        return BuildContext.open(home.resolve("context"), notice -> {});
    }

    private List<String> neededBy(String... sources) {
        return context().neededBy(List.of(sources)).stream()
                .map(FileEntry::path)
                .toList();
    }

    @Test
    void walksDepthFirstInByteOrder() throws IOException {
        for (String name : List.of("😀", "a.txt", "\uFF21", "a/b", "B", "why?")) {
            write(name, "");
        }
        assertThat(neededBy(".")).containsExactly("/B", "/a", "/a/b", "/a.txt", "/why?", "/\uFF21", "/😀");
    }

    @Test
    void givesOnlyWhatTheSourcesNeed() throws IOException {
        for (String name : List.of("a/x.txt", "a/y.bin", "b/x.txt", "real/größe/file", "real/other", "unused")) {
            write(name, "");
        }
        link("current", "real/größe");
        assertThat(neededBy("a/*.txt", "current", "absent"))
                .containsExactly("/a", "/a/x.txt", "/current", "/real", "/real/größe", "/real/größe/file");
    }

    @Test
    void noLinkLeadsOutside() throws IOException {
        Path secret = Files.writeString(home.resolve("secret"), "");
        write("inside", "");
        link("up", "..");
        link("absolute", secret.toString());
        assertThat(neededBy("up/secret", "absolute", "*/secret")).containsExactly("/absolute", "/up");
        assertThat(context().find("/up/secret")).isNull();
        assertThat(context().find("/../secret")).isNull();
        assertThat(context().resolve("up/up/inside")).isEqualTo("/inside");
    }

    @Test
    void aLoopOfLinksIsAnError() throws IOException {
        write("file", "");
        link("a", "b");
        link("b", "a");
        assertThatThrownBy(() -> neededBy("a")).hasMessageContaining("form a loop");
    }

    @Test
    void anIgnoredDirectoryIsSeenOnlyIfItHoldsAnException() throws IOException {
        write(".dockerignore", "*\n!**/*.py\n");
        write("a/b/kept.py", "");
        write("a/c/dropped.txt", "");
        assertThat(neededBy(".")).containsExactly("/a", "/a/b", "/a/b/kept.py");
    }

    @Test
    void saysWhyASourceIsMissing() throws IOException {
        write(".dockerignore", "hidden\n");
        write("hidden", "");
        write("Readme", "");
        assertThat(context().missing("hidden").help()).contains("!hidden");
        assertThat(context().missing("README").help()).contains("\"Readme\"");
    }

    @Test
    void newContentWithTheSameSizeAndMtimeHasANewVersion() throws IOException {
        FileTime time = FileTime.fromMillis(1_000_000);
        Files.setLastModifiedTime(write("file", "old"), time);
        String before = context().find("/file").content().version();
        Files.setLastModifiedTime(write("file", "new"), time);
        assertThat(context().find("/file").content().version()).isNotEqualTo(before);
    }

    @Test
    void reportsAFileThatChangesWhileItIsRead() throws IOException {
        write("file", "0123456789");
        try (InputStream in = context().find("/file").content().open()) {
            assertThat(in.readNBytes(4)).asString(UTF_8).isEqualTo("0123");
            write("file", "longer than before");
            assertThatThrownBy(in::readAllBytes).hasMessageContaining("\"file\" changed while the context was read");
        }
    }

    @Test
    void reportsAFileThatVanishesOrBecomesALink() throws IOException {
        Path file = write("file", "text");
        Content content = context().find("/file").content();
        Files.delete(file);
        assertThatThrownBy(content::open).isInstanceOf(ModusException.class).hasMessageContaining("vanished");
        link("file", Files.writeString(home.resolve("secret"), "text").toString());
        assertThatThrownBy(content::open).isInstanceOf(ModusException.class).hasMessageContaining("changed");
    }

    @Test
    @EnabledOnOs(OS.LINUX)
    void namesThatAreNotUtf8KeepTheirBytesAndTheirOrder() throws IOException {
        write("café", "");
        write("caf\uFFFD", "");
        for (String name : List.of("caf%E9", "caf%E8", "caf%80", "caf%FF")) {
            Files.createFile(Path.of(URI.create(home.resolve("context").toUri() + name)));
        }
        assertThat(neededBy("caf?"))
                .containsExactly("/caf\udc80", "/café", "/caf\udce8", "/caf\udce9", "/caf\uFFFD", "/caf\udcff");
        link("link", "caf\udce9");
        assertThat(neededBy("link")).containsExactly("/caf\udce9", "/link");
        write(".dockerignore", "caf?");
        assertThat(neededBy(".")).containsExactly("/.dockerignore", "/link");
    }
}
