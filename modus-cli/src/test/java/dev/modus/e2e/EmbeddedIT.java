package dev.modus.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The embedded builder and its store. */
class EmbeddedIT {
    private static final String APP = """
            app :- from("scratch"), copy("first", "/deep/"), copy("second", "/deep/").
            """;
    private static final String BIG = """
            big :- from("scratch"), copy("big", "/").
            """;

    private static Project project() {
        return Project.of(APP + BIG).file("first", "1").file("second", "2");
    }

    private static Path store(Project project) {
        return project.dataHome().resolve("modus/store");
    }

    private static List<String> temporaryFiles(Project project) {
        return Stream.of(store(project), store(project).getParent())
                .map(directory -> directory.toFile().list())
                .flatMap(names -> names == null ? Stream.empty() : Stream.of(names))
                .filter(name -> name.startsWith(".modus-tmp"))
                .toList();
    }

    private static void assertSound(Project project) {
        assertThat(temporaryFiles(project)).isEmpty();
        Command.shell("for blob in *; do echo \"$blob  $blob\"; done | sha256sum --check")
                .in(store(project).resolve("blobs/sha256"))
                .succeeds();
    }

    @Test
    void theSameInputGivesTheSameDigestAndUnchangedLayersAreReused() {
        Project project = project();
        Project elsewhere = project();
        elsewhere.shell("touch -d @1000 first second").succeeds();
        List<String> digests = project.build("app").succeeds().digests();
        assertThat(elsewhere.build("app").env("TZ", "Asia/Tokyo").succeeds().digests())
                .isEqualTo(digests);

        String times = "stat -c '%n %y' ../data/modus/store/blobs/sha256/*";
        List<String> before = project.shell(times).succeeds().out().lines().toList();
        project.file("first", "changed").file("second", "2").build("app").succeeds();
        assertThat(project.shell(times).succeeds().out().lines())
                .as("one more layer, config and manifest")
                .containsAll(before)
                .hasSize(before.size() + 3);
    }

    @Test
    void sourceDateEpochIsTheLatestTimeInWhatItAdds() {
        Project project = Project.of(
                        "app :- from(\"scratch\"), copy(\"a\", \"/d/\"), from(\"%s\")::copy(\"/etc\", \"/etc\")."
                                .formatted(Engine.any().base("alpine")))
                .file("a", "");
        Result times = project.shell("modus build . app --output files:../out; find ../out/*/* -printf '%Ts\\n'")
                .env("SOURCE_DATE_EPOCH", 1000)
                .succeeds();
        assertThat(times.out().lines().filter(line -> line.matches("\\d+")))
                .hasSizeGreaterThan(3)
                .containsOnly("1000");
        assertThat(ImageContent.fromLayout(store(project), "localhost/app:latest")
                        .json()
                        .get("created")
                        .asText())
                .isEqualTo("1970-01-01T00:16:40Z");
    }

    @Test
    void fetchesBaseLayersOnlyToReadThemAndThenWorksOffline() throws IOException {
        Engine engine = Engine.of(Flavour.NEWEST);
        Project project = Project.of("""
                labelled :- from("alpine")::set_label("a", "b").
                child :- from("localhost/labelled"), copy("a", "/tmp/").
                app :- from("alpine"), copy("a", "/tmp/").
                """).file("a", "");
        String layers = "find ../data/modus/store/blobs -size +100k";
        project.build("labelled")
                .env("MODUS_REGISTRY_MIRROR", engine.registry())
                .succeeds();
        assertThat(project.shell(layers).succeeds().out()).isEmpty();
        project.build("child").env("MODUS_REGISTRY_MIRROR", engine.registry()).succeeds();
        assertThat(project.shell(layers).succeeds().out().lines()).hasSize(1);

        try (Socket deaf = new Socket()) {
            deaf.bind(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0));
            project.build("app", "--output", "oci:" + project.outside("layout"))
                    .env("MODUS_REGISTRY_MIRROR", "127.0.0.1:" + deaf.getLocalPort())
                    .succeeds();
        }
    }

    @Test
    void eightBuildsShareOneStore() {
        Project project = project();
        List<Running> builds = IntStream.range(0, 8)
                .mapToObj(i -> project.build("app", "-t", "app:" + i).start())
                .toList();
        assertThat(builds.stream()
                        .map(build -> build.await().exits(0).digests())
                        .distinct())
                .hasSize(1);
        assertSound(project);
        assertThat(Command.of("umoci", "ls", "--layout", store(project))
                        .succeeds()
                        .out()
                        .lines())
                .hasSize(8);
    }

    @Test
    void aWriteThatIsInterruptedOrKilledLeavesNothingBehind() {
        Project project = project();
        project.shell("truncate -s 100G big").succeeds();
        try (Running build = startWriting(project)) {
            build.signal("INT").await().exits(130);
        }
        assertThat(temporaryFiles(project)).isEmpty();
        try (Running build = startWriting(project)) {
            build.signal("KILL").await();
        }
        assertThat(temporaryFiles(project)).isNotEmpty();
        assertThat(store(project).resolve("index.json")).content().doesNotContain("big");
        project.build("app").succeeds();
        assertSound(project);
    }

    @Test
    void aFileThatShrinksWhileItIsReadFailsTheBuild() {
        Project project = project();
        project.shell("truncate -s 100G big").succeeds();
        try (Running build = startWriting(project)) {
            project.shell("truncate -s 1 big").succeeds();
            assertThat(build.await().exits(1).err()).contains("\"big\" changed while the context was read");
        }
        assertThat(temporaryFiles(project)).isEmpty();
    }

    /** Returns once some of the layer is on disk. */
    private static Running startWriting(Project project) {
        Running build = project.build("big").start();
        Io.await(
                () -> "a layer being written",
                () -> temporaryFiles(project).stream()
                        .anyMatch(name -> store(project).resolve(name).toFile().length() > 1000));
        return build;
    }

    @Test
    void aFileLargerThanTheHeapIsStreamed() {
        Project project = project();
        project.shell("truncate -s 100M big").succeeds();
        project.build("big").env("MODUS_JAVA_OPTS", "-Xmx32m").succeeds();
        assertSound(project);
    }

    @Test
    void aFullDiskIsNamedAndTheNextBuildSucceeds() {
        requireRoot();
        Result result = project().shell("""
                        head -c 2M /dev/urandom >big
                        mkdir "$XDG_DATA_HOME" && mount -t tmpfs -o size=1m tmpfs "$XDG_DATA_HOME"
                        if modus build . big; then exit 1; fi
                        modus build . app
                        ls -A "$XDG_DATA_HOME/modus/store"
                        """).under("unshare", "--mount").succeeds();
        assertThat(result.err()).contains("No space left on device");
        assertThat(result.out()).contains("index.json").doesNotContain(".modus-tmp");
    }

    @Test
    void anUnreadableFileIsNamedUnlessItIsIgnored() {
        Project project = Project.of("app :- from(\"scratch\"), copy(\".\", \"/\").")
                .file("locked/file", "")
                .file("unreadable", "", "---------")
                .file(".dockerignore", "locked\n!**/*.py\n");
        project.shell("chmod 0 locked").succeeds();
        Command build = project.build("app");
        if (isRoot()) {
            build = build.under("setpriv", "--bounding-set", "-dac_override,-dac_read_search");
        }
        Result result = build.fails();
        project.shell("chmod 700 locked").succeeds();
        assertThat(result.err()).contains("cannot read \"unreadable\" in the context: permission denied");
    }

    private static boolean isRoot() {
        return Io.get(() -> Files.getAttribute(Io.tempDir(), "unix:uid")).equals(0);
    }

    private static void requireRoot() {
        if (!isRoot()) {
            throw Engine.missing("root, to mount a small disk");
        }
    }
}
