package dev.modus.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;

/** {@code modus prune} beside real builds, which a web server holds up at the moment that matters. */
class PruneIT {
    /** A download that waits until the test lets it go. */
    private static final class Gate {
        final CompletableFuture<Void> reached = new CompletableFuture<>();
        final CompletableFuture<Void> opened = new CompletableFuture<>();

        Gate(WebServer server) {
            server.handle("/gate", exchange -> {
                reached.complete(null);
                opened.orTimeout(5, TimeUnit.MINUTES).join();
                WebServer.send(exchange, 200, "gate".getBytes(StandardCharsets.UTF_8));
            });
        }

        void await() {
            reached.orTimeout(5, TimeUnit.MINUTES).join();
        }
    }

    @Test
    void aBuildKeepsTheUntaggedThingsThatItHasFoundWhileTheRestGoes() {
        try (WebServer server = new WebServer().file("/tool", "tool").file("/stale", "stale")) {
            Gate gate = new Gate(server);
            new GitRepository(server, "/app.git").shell("printf source >source; commit source");
            Project project =
                    Project.of("""
                    sources :- from("%2$s"), write("/first", "first"), download("%1$s/tool")::copy("/tool", "/tool"),
                        git("%1$s/app.git", "main")::copy("/source", "/source").
                    stale :- from("scratch"), download("%1$s/stale")::copy("/stale", "/stale").
                    empty :- from("scratch").
                    app :- sources, download("%1$s/gate")::copy("/gate", "/gate").
                    """.formatted(server.url(""), Engine.any().base("alpine")));
            for (String query : List.of("sources", "stale", "empty")) {
                project.build(query, "-t", "app:1").succeeds();
            }

            project.file("before", "");
            Command newMarks = project.shell("find $XDG_CACHE_HOME -name 'git-*' -type f -newer before"
                    + " -o -name 'download-*' -newer before");

            try (Running build = project.build("app", "-t", "app:2")
                    .env("MODUS_REGISTRY_TIMEOUT", "300")
                    .start()) {
                gate.await();
                Io.await(
                        () -> "the build to mark its download and its checkout",
                        () -> newMarks.succeeds().out().lines().count() == 2);
                assertThat(project.modus("prune").succeeds().out())
                        .contains("5 B  1 download", "untagged blob", "that a running build may need");
                gate.opened.complete(null);
                build.await().exits(0);
            }

            assertThat(project.modus("prune").succeeds().out())
                    .contains("2 downloads", "1 git checkout")
                    .doesNotContain("Kept");
            // The base's layers may never have been fetched, so this needs the notes of where they are.
            Path layout = project.outside("layout");
            project.file("Modusfile", "copy :- from(\"app:2\").")
                    .build("copy", "-t", "app:3", "-o", "oci:" + layout)
                    .succeeds();
            assertThat(ImageContent.fromLayout(layout, "app:3").files())
                    .containsKeys("/first", "/tool", "/source", "/gate", "/bin/sh");
        }
    }

    @Test
    void removesOnlyOurOwnFromAnEngineAndSparesARunningBuild() {
        try (Engine engine = Engine.start(Flavour.NEWEST)) {
            Project project = Project.of("""
                    step(Name) :- from("alpine"), run(f"echo ${Name} | tee /cache/file >/name")::with_cache("/cache"),
                        run("echo second >/second").
                    other :- from("alpine"), run("echo other >/cache2/file")::with_cache("/cache2").
                    gate :- from("alpine"), run("echo wait$((1+1)); until [ -s /gate ]; do sleep 0.1; done").
                    app :- step("kept"), gate::copy("/gate", "/gate"), run("cat /name /gate >/both").
                    """);
            Backend backend = new Backend("docker", engine);
            backend.build(project, "step(\"kept\")", "step(\"stale\")", "other").succeeds();
            engine.docker("volume", "create", "modus-cache-mine").succeeds();
            String foreign = engine.docker("import", "-")
                    .stdin("\0".repeat(1024))
                    .succeeds()
                    .out()
                    .strip();
            Command prune = project.modus("prune", "--engine").on(engine);

            try (Running build =
                    backend.build(project, "app", "-t", "app:1", "-v").start()) {
                build.awaitOutput("wait2").awaitOutput("echo second");
                assertThat(prune.succeeds().out()).contains("snapshots", "cache volume", "Kept");
                Command.shell("docker exec $(docker ps -q) sh -c 'printf gate >/gate'")
                        .on(engine)
                        .succeeds();
                build.await().exits(0);
            }

            assertThat(prune.succeeds().out()).contains("snapshots").doesNotContain("Kept");
            assertThat(engine.docker("images", "-aq", "--filter", "label=dev.modus.snapshot.key")
                            .succeeds()
                            .out())
                    .isEmpty();
            assertThat(engine.docker("volume", "ls", "-q").succeeds().out()).isEqualTo("modus-cache-mine\n");
            engine.docker("inspect", foreign).succeeds();
            assertThat(engine.image("app:1").text("/both")).isEqualTo("kept\ngate");
            backend.build(project, "step(\"stale\")").succeeds();
        }
    }
}
