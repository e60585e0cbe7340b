package dev.modus.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** {@code build --changed} against a builder's own store. */
class ChangedIT {
    private static Project project(String base) {
        return Project.of("""
                        app(X) :- (X = "a"; X = "b"), from("%s"), copy(X, "/which").
                        """.formatted(base)).file("a", "A").file("b", "B");
    }

    static List<Backend> backends() {
        List<Backend> all = new ArrayList<>(Backend.all());
        all.add(new Backend("docker", Engine.of(Flavour.PODMAN)));
        return all;
    }

    static List<Boolean> built(Result result) {
        return result.json().findValues("built").stream()
                .map(JsonNode::asBoolean)
                .toList();
    }

    private static String unique() {
        return "localhost/changed-" + System.nanoTime();
    }

    @ParameterizedTest
    @MethodSource("backends")
    void buildsOnlyWhatChangedAndStillWritesEveryAnswer(Backend backend) {
        Project project = project(backend.engine().base("alpine"));
        String name = unique();
        Result first = backend.build(project, "app(X)", "--changed", "-t", name + ":${X}")
                .succeeds();

        project.file("b", "B2");
        Path out = project.outside("out");
        Result second = backend.build(
                        project,
                        "app(X)",
                        "--changed",
                        "-t",
                        name + ":${X}",
                        "-t",
                        name + ":${fingerprint}",
                        "-o",
                        "files:" + out,
                        "-o",
                        "oci:" + project.outside("layout"))
                .succeeds();
        Result third = backend.build(project, "app(X)", "--changed", "-t", name + ":${fingerprint}")
                .succeeds();

        assertThat(built(first)).containsExactly(true, true);
        assertThat(built(second)).containsExactly(false, true);
        assertThat(second.digests().get(0)).isEqualTo(first.digests().get(0));
        assertThat(out.resolve("app-a/which")).hasContent("A");
        assertThat(out.resolve("app-b/which")).hasContent("B2");
        assertThat(project.outside("layout").resolve("index.json")).content().contains(name + ":a", name + ":b");
        assertThat(built(third)).containsExactly(false, false);
        assertThat(third.digests()).isEqualTo(second.digests());
        assertThat(third.json().at("/0/tags/0").asText())
                .isEqualTo(name + ":" + first.json().at("/0/fingerprint").asText());
    }

    @Test
    void everyBuilderAndCheckoutGivesTheSameFingerprintAndAPlainBuildKeepsItsId() {
        Engine engine = Engine.any();
        String name = unique();
        List<Result> results = new ArrayList<>();
        for (String backend : List.of("embedded", "buildkit", "docker")) {
            results.add(new Backend(backend, engine)
                    .build(project(engine.base("alpine")), "app(\"a\")", "-t", name + ":${fingerprint}")
                    .succeeds());
        }
        Result plain = project(engine.base("alpine"))
                .build("app(\"a\")")
                .env("SOURCE_DATE_EPOCH", 1)
                .succeeds();
        Result tagged = project(engine.base("alpine"))
                .build("app(\"a\")", "-t", "a:${fingerprint}")
                .env("SOURCE_DATE_EPOCH", 1)
                .succeeds();

        assertThat(results.stream()
                        .map(result -> result.json().at("/0/tags/0").asText())
                        .distinct())
                .singleElement()
                .asString()
                .matches(name + ":[0-9a-f]{40}");
        assertThat(tagged.digests()).isEqualTo(plain.digests());
        assertThat(built(plain)).containsExactly(true);
    }

    @Test
    void withNothingToBuildNoBuildKitIsContacted() {
        Engine engine = Engine.any();
        Project project = project("alpine");
        Command build = new Backend("buildkit", engine).build(project, "app(X)", "--changed", "-t", unique() + ":${X}");
        build.succeeds();

        try (SocketRelay relay = SocketRelay.api(engine, head -> head.contains("/grpc") || head.contains("/session"))) {
            Result again =
                    build.env("DOCKER_HOST", "tcp://127.0.0.1:" + relay.port()).succeeds();

            assertThat(built(again)).containsExactly(false, false);
            assertThat(relay.heads()).isNotEmpty().noneMatch(head -> head.contains("/grpc"));
        }
    }

    @ParameterizedTest
    @MethodSource("dev.modus.e2e.Engine#all")
    void aLocalBaseThatMovedOrAnImageBuiltOnTopIsNotUpToDate(Engine engine) {
        String name = unique();
        Project project = project(name + ":base").file("Dockerfile", "FROM " + name + ":a\nENV ON=top\n");
        Command build = new Backend("buildkit", engine).build(project, "app(X)", "--changed", "-t", name + ":${X}");
        Project bases = Project.of("base(V) :- from(\"alpine\"), write(\"/base\", V).");
        new Backend("buildkit", engine)
                .build(bases, "base(\"1\")", "-t", name + ":base")
                .succeeds();
        build.succeeds();

        engine.docker("build", "-t", name + ":a", project.dir()).succeeds();
        Result replaced = build.succeeds();
        new Backend("buildkit", engine)
                .build(bases, "base(\"2\")", "-t", name + ":base")
                .succeeds();
        Result moved = build.succeeds();

        assertThat(built(replaced)).containsExactly(true, false);
        assertThat(built(moved)).containsExactly(true, true);
        assertThat(engine.image(name + ":b").text("/base")).isEqualTo("2");
    }

    @Test
    void skippingAnAnswerWhileItsBaseIsBuiltGivesAWarning() {
        String name = unique();
        Project project = Project.of("""
                        app("base") :- from("scratch"), copy("a", "/a").
                        app("top") :- from("%s:base"), write("/top", "top").
                        """.formatted(name)).file("a", "A");
        Backend backend = new Backend("buildkit", Engine.any());
        backend.build(project, "app(\"base\")", "--changed", "-t", name + ":base")
                .succeeds();
        Command build = backend.build(project, "app(X)", "--changed", "-t", name + ":${X}");
        Result first = build.succeeds();

        project.file("a", "edited");
        Result second = build.succeeds();

        assertThat(first.err()).doesNotContain("warning");
        assertThat(second.err()).contains("Modusfile:2:15: warning: app(\"top\") stays on the old image");
    }

    @Test
    void anIndexOfWhichOnePlatformWasPulledIsNotTheAnswer() {
        Engine engine = Engine.of(Flavour.NEWEST_CONTAINERD);
        String name = engine.registry() + "/changed-" + System.nanoTime();
        Project project = Project.of("app :- from(\"scratch\"), write(\"/name\", \"%s\").".formatted(name));
        String platforms = "--platform=linux/amd64,linux/arm64";
        new Backend("embedded", engine)
                .build(project, "app", "--changed", platforms, "-t", name, "--push")
                .succeeds();
        engine.docker("pull", name).succeeds();
        Command build = new Backend("buildkit", engine).build(project, "app", "--changed", platforms, "-t", name);

        assertThat(built(build.succeeds())).containsExactly(true);
        assertThat(built(build.succeeds())).containsExactly(false);
    }

    @Test
    void whatMayDifferEachTimeIsAlwaysBuilt() {
        Engine engine = Engine.any();
        try (WebServer web = new WebServer().into(engine).file("/file", "text")) {
            GitRepository git = new GitRepository(web, "/app.git");
            git.shell("echo one >file; commit one");
            Project project = Project.of("""
                    app("1 fresh") :- from("alpine"), run("true")::no_cache.
                    app("2 probed") :- from("alpine"), run("true")::cache_key_from("echo key").
                    app("3 loose") :- from("alpine"), download("%s")::copy("file", "/file").
                    app("4 branch") :- from("alpine"), git("%s", "main")::copy("file", "/file").
                    """.formatted(web.url("/file"), git.url()));
            Command build = new Backend("buildkit", engine).build(project, "app(X)", "--changed");
            build.succeeds();

            Result same = build.succeeds();
            git.shell("echo two >file; commit two");
            Result moved = build.succeeds();

            assertThat(built(same)).containsExactly(true, true, true, false);
            assertThat(built(moved)).containsExactly(true, true, true, true);
            assertThat(engine.image(moved.digests().get(3)).text("/file")).isEqualTo("two\n");
        }
    }

    @Test
    void aCheckoutWithItsGitDirectoryKeepsItsTagAndFailsIfThatMovesMeanwhile() {
        Engine engine = Engine.any();
        try (WebServer web = new WebServer().into(engine)) {
            GitRepository git = new GitRepository(web, "/app.git");
            git.shell("echo %s >file; commit one; git tag v1".formatted(unique()));
            web.handle("/move", exchange -> {
                git.shell("echo two >file; commit two; git tag -f v1");
                WebServer.send(exchange, 200, new byte[1]);
            });
            Project project = Project.of("""
                    app :- from("alpine"), git("%s", "v1", ["keep-git-dir"])::copy("/", "/src"),
                        run("grep -r refs/tags/v1 /src/.git/packed-refs || test -f /src/.git/refs/tags/v1").
                    moving :- app, run("wget -O /dev/null %s").
                    """.formatted(git.url(), web.url("/move")));
            Backend backend = new Backend("buildkit", engine);

            backend.build(project, "app", "--changed", "-t", unique()).succeeds();
            Result moved = backend.build(project, "moving", "--changed", "--network=host", "-t", unique())
                    .fails();

            assertThat(moved.err())
                    .contains("Modusfile:1:24: error: what this step reads changed while moving was built");
        }
    }

    @Test
    void anImageWhoseFilesWereEditedDuringItsBuildLosesItsTag() {
        Engine engine = Engine.any();
        String name = unique();
        Project project = new Project().file("a", "A");
        try (WebServer web = new WebServer().into(engine)) {
            web.handle("/edit", exchange -> {
                project.file("a", "edited");
                WebServer.send(exchange, 200, new byte[1]);
            });
            project.file("Modusfile", """
                    app :- from("alpine"), copy("a", "/a"), run("wget -O /dev/null %s # %s").
                    """.formatted(web.url("/edit"), name));

            Result result = new Backend("buildkit", engine)
                    .build(project, "app", "--changed", "--network=host", "-t", name)
                    .fails();

            assertThat(result.err())
                    .contains("Modusfile:1:24: error: what this step reads changed while app was built");
            engine.docker("image", "inspect", name).fails();
        }
    }
}
