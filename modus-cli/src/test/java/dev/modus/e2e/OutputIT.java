package dev.modus.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.UUID;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** {@code --output}, from every backend. */
class OutputIT {
    private static final String COPIES = """
            app(X) :- (X = "a"; X = "b"), from("scratch"), copy("files", "/"), copy(X, "/which").
            """;

    private static Project project(String modusfile) {
        return Project.of(modusfile)
                .file("a", "A")
                .file("b", "B")
                .file("files/opt/tool", "tool", "rwxr-x---")
                .link("files/link", "/etc");
    }

    @ParameterizedTest
    @MethodSource("dev.modus.e2e.Backend#all")
    void everyBackendWritesEveryOutput(Backend backend) {
        Project project = project("""
                app("based") :- (from("%s"), copy("files", "/"), copy("a", "/which"))::set_cmd(["cat", "/which"]).
                app("bare") :- from("scratch"), copy("files", "/"), copy("b", "/which").
                app("void") :- from("scratch")::set_env("ONLY", "config").
                """.formatted(backend.engine().base("alpine")));
        String name = "localhost/out-" + UUID.randomUUID();
        Path layout = project.outside("new/layout");
        Path archive = project.outside("images.tar");
        Path files = project.outside("files");

        backend.build(project, "app(X)", "-t", name + ":${X}")
                .args("--output", "oci:" + layout, "--output", "tar:" + archive, "--output", "files:" + files)
                .succeeds();

        Command.shell("""
                        for answer in based bare void; do
                          skopeo --insecure-policy copy -q "oci:$0:$1:$answer" "dir:$answer"
                          umoci unpack --rootless --image "$0:$1:$answer" "bundle-$answer"
                        done
                        test "$(cat bundle-based/rootfs/which bundle-bare/rootfs/which)" = AB
                        """).args(layout, name).in(Io.tempDir()).succeeds();
        assertThat(ImageContent.fromLayout(layout, name + ":void")
                        .config()
                        .path("Env")
                        .toString())
                .contains("ONLY=config");
        assertThat(files.toFile().list()).containsExactlyInAnyOrder("app-based", "app-bare", "app-void");
        assertThat(files.resolve("app-based/bin/sh")).isExecutable();
        assertThat(files.resolve("app-bare/which")).hasContent("B");
        assertThat(Command.of("stat", "-c", "%a %N", "opt/tool", "link")
                        .env("LC_ALL", "C")
                        .in(files.resolve("app-bare"))
                        .succeeds()
                        .out())
                .isEqualTo("750 'opt/tool'\n777 'link' -> '/etc'\n");
        assertThat(project.temp()).isEmptyDirectory();

        // Into the next engine, so that the archive is all that it has of the image.
        List<Engine> engines = Engine.all();
        int own = engines.stream()
                .map(Engine::toString)
                .toList()
                .indexOf(backend.engine().toString());
        Engine other = engines.get((own + 1) % engines.size());
        assertThat(other.docker("load", "-i", archive).succeeds().out()).contains(":based", ":bare", ":void");
        assertThat(other.docker("run", "--rm", "--network=none", name + ":based")
                        .succeeds()
                        .out())
                .isEqualTo("A");
    }

    @Test
    void whatWasInAFolderStays() throws IOException {
        Project project = project(COPIES);
        Path layout = Files.createDirectory(project.outside("layout"));
        Path files = project.outside("files");
        Path elsewhere = Files.createDirectory(project.outside("elsewhere"));
        Files.createDirectories(files.resolve("app-a"));
        Files.writeString(files.resolve("notes"), "mine");
        Files.writeString(files.resolve("app-a/notes"), "mine");
        Files.writeString(files.resolve("app-a/which"), "old");
        Files.createSymbolicLink(files.resolve("app-a/opt"), elsewhere);

        project.build("app(\"b\")", "--output", "oci:" + layout).succeeds();
        project.build("app(\"a\")", "--output", "oci:" + layout, "--output", "files:" + files)
                .succeeds();

        assertThat(ImageContent.fromLayout(layout, "localhost/app:a").text("/which"))
                .isEqualTo("A");
        assertThat(ImageContent.fromLayout(layout, "localhost/app:b").text("/which"))
                .isEqualTo("B");
        assertThat(layout.toFile().list()).containsExactlyInAnyOrder("blobs", "index.json", "oci-layout");
        assertThat(files.resolve("notes")).hasContent("mine");
        assertThat(files.resolve("app-a/notes")).hasContent("mine");
        assertThat(files.resolve("app-a/which")).hasContent("A");
        assertThat(files.resolve("app-a/opt/tool")).hasContent("tool");
        assertThat(elsewhere).isEmptyDirectory();
    }

    @Test
    void buildsAtOnceShareOneNewLayout() {
        Project project = project("app(X) :- from(\"scratch\")::set_env(\"X\", X).");
        Path layout = project.outside("layout");
        List<String> names = List.of("1", "2", "3", "4");

        names.stream()
                .map(name -> project.build("app(\"" + name + "\")", "--output", "oci:" + layout)
                        .start())
                .toList()
                .forEach(build -> build.await().exits(0));

        assertThat(Command.of("umoci", "ls", "--layout", layout)
                        .succeeds()
                        .out()
                        .lines())
                .containsExactlyInAnyOrderElementsOf(
                        names.stream().map(name -> "localhost/app:" + name).toList());
    }

    @Test
    void aFileNeverReplacesAFolderWithContent() {
        Project project = project(COPIES).file("out/app-b/which/precious", "mine");

        assertThat(project.build("app(X)", "--output", "files:out").fails().err())
                .contains("app-b/which is a folder with content");
        assertThat(project.read("out/app-b/which/precious")).isEqualTo("mine");
        assertThat(project.path("out").toFile().list()).containsExactly("app-b");
    }

    @Test
    void whatCannotBeWrittenIsRefusedBeforeAnyWork() {
        Project project = project(COPIES);

        Result result = project.build("app(X)", "--push", "--output", "oci:files", "--output", "tar:files/opt")
                .args("--output", "files:a/below", "--output", "tar:-")
                .fails();

        assertThat(result.err())
                .contains("--push needs explicit tags, and there is none for app(\"a\") and 1 other answer")
                .contains("cannot write oci:files: the folder is neither empty nor an OCI layout")
                .contains("cannot write tar:files/opt: it is a folder")
                .contains("/a is not a folder")
                .contains("cannot write tar:-: standard output is for results");
        assertThat(project.dataHome()).doesNotExist();
    }

    @Test
    void aFullDiskLeavesNothingHalfWritten() {
        Engine.any().dir();
        Project project = project("app :- from(\"scratch\"), copy(\"big\", \"/\").");

        Result result = project.shell("""
                        head -c 600000 /dev/urandom >big
                        mkdir ../small && mount -t tmpfs -o size=256k tmpfs ../small
                        for kind in oci tar files; do modus build . app --output "$kind:../small/out" || echo "exit $?"; done
                        ls -A ../small
                        """).under("unshare", "--mount").succeeds();

        assertThat(result.out()).isEqualTo("exit 1\n".repeat(3));
        assertThat(result.err().lines().filter(line -> line.startsWith("error")))
                .hasSize(3)
                .allMatch(line -> line.matches("error: cannot write \\w+:../small/out: .*No space left on device"));
    }

    @ParameterizedTest
    @MethodSource("dev.modus.e2e.Backend#all")
    void eachAnswerHasAnIndexOfThePlatformsOnWhichItExists(Backend backend) throws IOException {
        Project project = project("""
                        app("both") :- target_platform(_, Arch), from("scratch"), copy(Arch, "/arch").
                        app("one") :- target_platform(_, "arm64"), from("scratch"), copy("a", "/").
                        """).file("amd64", "amd64").file("arm64", "arm64");
        try (PrivateRegistry registry = new PrivateRegistry(PrivateRegistry.Access.BASIC)) {
            String name = registry.address() + "/multi";
            Path layout = project.outside("layout");

            Result result = backend.build(project, "app(X)", "--platform", "linux/amd64,linux/arm64", "--push")
                    .args("-t", name + ":${X}", "--output", "oci:" + layout, "--output", "files:../files")
                    .args("--output", "tar:../images.tar")
                    .env("DOCKER_CONFIG", PrivateRegistry.login(registry.address()))
                    .succeeds();

            JsonNode both = registry.document("multi:both");
            assertThat(both.findValuesAsText("architecture")).containsExactly("amd64", "arm64");
            assertThat(registry.document("multi:one").findValuesAsText("architecture"))
                    .containsExactly("arm64");
            assertThat(Command.of("skopeo", "inspect", "--raw", "oci:" + layout + ":" + name + ":both")
                            .succeeds()
                            .json())
                    .isEqualTo(both);
            ImageContent arm = registry.image("multi:both", "--override-arch=arm64");
            assertThat(arm.text("/arch")).isEqualTo("arm64");
            assertThat(arm.json().path("architecture").asText()).isEqualTo("arm64");
            assertThat(project.outside("files/app-both/linux_amd64/arch")).hasContent("amd64");
            assertThat(project.outside("files/app-both/linux_arm64/arch")).hasContent("arm64");
            if (backend.name().equals("embedded")) {
                assertThat(result.digests().get(0)).isEqualTo(registry.digestOf("multi", "both"));
            } else {
                assertThat(backend.engine()
                                .docker("inspect", "-f", "{{.Id}}", name + ":both")
                                .succeeds()
                                .out())
                        .isEqualTo(result.digests().get(0) + "\n");
            }
            if (backend.engine().is(Flavour.NEWEST_CONTAINERD)) {
                backend.engine()
                        .docker("save", "-o", project.outside("saved.tar"), name + ":both")
                        .succeeds();
                assertThat(Command.of("skopeo", "inspect", "--raw", "oci-archive:" + project.outside("saved.tar"))
                                .succeeds()
                                .json()
                                .findValuesAsText("architecture"))
                        .containsExactly("amd64", "arm64");
            }
            assertThat(backend.engine()
                            .docker("load", "-i", project.outside("images.tar"))
                            .succeeds()
                            .out())
                    .contains(name + ":both");
        }
    }

    @Test
    void aTagCannotNameOneAnswerHereAndAnotherThere() {
        Project project = project("app(Arch) :- target_platform(_, Arch), from(\"scratch\")::tag(\"app:latest\").");

        assertThat(project.build("app(X)", "--platform", "linux/amd64,linux/arm64")
                        .fails()
                        .err())
                .contains("the tag app:latest would name app(\"amd64\") on one platform and app(\"arm64\") on another");
    }
}
