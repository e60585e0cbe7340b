package dev.modus.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.List;
import java.util.UUID;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

/** What BuildKit does once, what it takes from its cache, and what it is sent. */
class BuildKitIT {
    private static final String RANDOM = "cat /proc/sys/kernel/random/uuid";

    @ParameterizedTest
    @MethodSource("dev.modus.e2e.Engine#all")
    void aSharedStepRunsOnceAndACachedRebuildGivesTheSameIds(Engine engine) {
        Project project = Project.of("""
                shared :- from("alpine"), run("%s | tee /id"), copy("a", "/a").
                app(N) :- number_between("1", "4", N), shared::set_env("N", N), copy("a", f"/${N}").
                """.formatted(RANDOM)).file("a", "a");

        Result fresh = project.build("app(N)", "--no-cache", "--image-export-concurrency", 1, "-v")
                .on(engine)
                .succeeds();
        List<String> ids = engine.images(fresh.digests()).stream()
                .map(image -> image.text("/id").strip())
                .distinct()
                .toList();
        assertThat(ids).hasSize(1);
        assertThat(fresh.err()).containsOnlyOnce(ids.get(0));

        assertThat(project.build("app(N)").on(engine).succeeds().digests()).isEqualTo(fresh.digests());
        Result again = project.build("app(\"1\")", "--no-cache").on(engine).succeeds();
        assertThat(engine.image(again.digests().get(0)).text("/id")).doesNotContain(ids.get(0));
    }

    @Test
    void contentDecidesAndTheMtimeDoesNot() {
        Engine engine = Engine.any();
        Project project = Project.of("app :- from(\"scratch\"), copy(\"src\", \"/\").");
        String first = UUID.randomUUID().toString();
        String second = UUID.randomUUID().toString();
        write(project, "src/file", first, 1_000);
        String id = build(project, engine);

        write(project, "src/file", first, 2_000);
        assertThat(build(project, engine)).as("only the mtime changed").isEqualTo(id);

        write(project, "src/file", second, 2_000);
        assertThat(engine.image(build(project, engine)).text("/file")).isEqualTo(second);

        // Another checkout takes this one's place, and its file is older than the last build.
        write(project, "other/file", first, 2_000);
        build(project, engine);
        project.shell("rm -r src && mv other src").succeeds();
        assertThat(engine.image(build(project, engine)).text("/file")).isEqualTo(first);
    }

    private static void write(Project project, String name, String content, long millis) {
        project.file(name, content);
        Io.run(() -> Files.setLastModifiedTime(project.path(name), FileTime.fromMillis(millis)));
    }

    private static String build(Project project, Engine engine) {
        return project.build("app").on(engine).succeeds().digests().get(0);
    }

    @Test
    void theEngineGetsOnlyWhatIsCopied() {
        Engine engine = Engine.of(Flavour.DOCKER20);
        String name = UUID.randomUUID().toString();
        Project project = Project.of("app :- from(\"scratch\"), copy(\"src/*.c\", \"/\"), copy(\"lib\", \"/\").")
                .file("src/" + name + ".c", "copied")
                .file("src/" + name + ".h", "not copied")
                .file("lib/" + name + ".ignored", "ignored")
                .file("lib/kept", "kept")
                .file(".dockerignore", "**/*.ignored");
        Io.run(() -> Files.writeString(project.outside(name + ".outside"), "outside"));
        project.link("lib/escape", project.outside(name + ".outside").toString());
        build(project, engine);

        // Other builds may remove what find is looking at, so its exit code says nothing.
        String found = Command.of("find", engine.dir().resolve("data"), "-name", name + "*", "-printf", "%f\\n")
                .run()
                .out();
        assertThat(found.lines().distinct()).containsExactly(name + ".c");
    }

    @ParameterizedTest
    @MethodSource("dev.modus.e2e.Engine#privateOnes")
    void keepsGoingAndBlamesEachFailureOnItsStep(Engine engine) {
        Project project = Project.of("""
                good :- from("alpine"), copy("a", "/a").
                bad :- good, run("echo doomed; exit 3").
                app("good") :- good.
                app("run-1") :- bad.
                app("run-2") :- bad, copy("a", "/b").
                app("base") :- from("%s").
                app("context") :- good, copy("b", "/b").
                app("image") :- good, good::copy("/no/such/file", "/b").
                app("owner") :- good, copy("a", "/b")::chown("nobody-at-all").
                app("shell") :- from("scratch"), run("true").
                """.formatted(engine.base("modus-no-such-image")))
                .file("a", UUID.randomUUID().toString());
        Result result = project.build("app(X)", "--keep-going", "-t", "keep-going:${X}")
                .on(engine)
                .fails();

        assertThat(result.err())
                .containsOnlyOnce("Modusfile:2:14")
                .contains("exit code 3", "doomed", "app(\"run-1\")", "app(\"run-2\")")
                .contains("Modusfile:6:16", "modus-no-such-image")
                .contains("Modusfile:7:25", "\"b\" is not in the context")
                .contains("Modusfile:8:", "\"/no/such/file\" is not in the image")
                .contains("Modusfile:9:23", "no user \"nobody-at-all\"")
                .contains("Modusfile:10:34", "the image has no /bin/sh");
        assertThat(engine.docker("images", "keep-going", "--format", "{{.Tag}}")
                        .succeeds()
                        .out())
                .isEqualTo("good\n");
    }

    @ParameterizedTest
    @EnumSource(names = {"NEWEST", "NEWEST_CONTAINERD"})
    void aLocalBaseWinsUntilPullIsGiven(Flavour flavour) {
        Engine engine = Engine.of(flavour);
        String base = engine.registry() + "/pull-" + UUID.randomUUID();
        Project project =
                Project.of("""
                base(Where) :- from("scratch"), copy(Where, "/where").
                app :- from("%s"), copy("local", "/other").
                """.formatted(base)).file("remote", "remote").file("local", "local");
        project.build("base(\"remote\")", "-t", base, "--push").on(engine).succeeds();
        project.build("base(\"local\")", "-t", base).on(engine).succeeds();

        String local = build(project, engine);
        String pulled = project.build("app", "--pull", "-t", "pulled")
                .on(engine)
                .succeeds()
                .digests()
                .get(0);
        assertThat(engine.images(List.of(local, pulled)))
                .extracting(image -> image.text("/where"))
                .containsExactly("local", "remote");
    }

    @Test
    void aBuildLoadsNoneOfTheLibrariesThatAreSlowToStart() {
        Project project = Project.of("app :- from(\"alpine\"), copy(\"Modusfile\", \"/\").");
        Path log = project.outside("classes");
        project.build("app")
                .env("MODUS_JAVA_OPTS", "-Xlog:class+load:file=" + log)
                .on(Engine.any())
                .succeeds();

        String classes = Io.get(() -> Files.readString(log));
        assertThat(Stream.of(
                                "io.grpc.Server ",
                                "dockerjava",
                                "databind.ObjectMapper ",
                                "java.net.http",
                                "SSLContextImpl")
                        .filter(classes::contains))
                .containsExactly("io.grpc.Server ");
    }

    @Test
    void aFileLargerThanTheHeapIsStreamed() {
        Project project = Project.of(
                        "app :- from(\"scratch\"), (from(\"scratch\"), copy(\".\", \"/\"))::copy(\"a\", \"/\").")
                .file("a", "a");
        project.shell("truncate -s 100M large").succeeds();
        Result result = project.build("app")
                .env("MODUS_JAVA_OPTS", "-XX:TieredStopAtLevel=1 -Xmx32m")
                .on(Engine.any())
                .succeeds();
        assertThat(result.digests()).hasSize(1);
    }
}
