package dev.modus.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.UUID;
import org.junit.jupiter.api.Test;

/** {@code modus lock} against a real registry, web server and git remote, and every builder under its lock. */
class LockIT {
    private final Engine engine = Engine.any();
    private final String base = engine.registry() + "/lock-" + UUID.randomUUID();

    @Test
    void everyBuilderGetsWhatWasLockedUntilTheLockIsUpdated() {
        try (WebServer server = new WebServer().protect("/", "me", "hunter2").into(engine)) {
            String tool = "tool " + UUID.randomUUID();
            server.file("/tool", tool);
            GitRepository repository = new GitRepository(server, "/app.git");
            String commit = repository.shell("printf old >source; commit old; git rev-parse HEAD");
            publish("old");
            Project project = Project.of("""
                    app :- from("%1$s:1"), git("%2$s/app.git", "main")::copy("/source", "/source"),
                        context("extra")::copy("/base", "/extra").
                    tool :- download("%2$s/tool?key=hush").
                    """.formatted(base, "http://me:hunter2@" + server.address()));
            List<String> extra = List.of("--build-context", "extra=docker-image://" + base + ":2");

            project.modus("lock").args(extra).succeeds();
            String locked = project.read("Modusfile.lock");
            assertThat(locked).contains(commit).doesNotContain("hunter2", "hush");
            project.modus("lock", "--check").args(extra).succeeds();
            assertThat(project.modus("lock", "--update", "http://me:hunter2@" + server.address() + "/typo")
                            .fails()
                            .err())
                    .contains("nothing in the lock")
                    .doesNotContain("hunter2");

            publish("new");
            repository.shell("printf new >source; commit new");
            server.file("/tool", "another tool");
            for (String name : List.of("embedded", "buildkit", "docker")) {
                Backend backend = new Backend(name, engine);
                backend.build(project, "app", "--locked", "--pull", "-t", base + ":app", "-o", "files:../" + name)
                        .args(extra)
                        .succeeds();
                assertThat(contents(project, name)).as(name).isEqualTo("old old old");
            }
            for (String name : List.of("embedded", "buildkit")) {
                assertThat(new Backend(name, engine)
                                .build(project, "tool", "-t", base + ":tool")
                                .env("XDG_CACHE_HOME", project.outside("empty"))
                                .fails()
                                .err())
                        .contains("checksum", "Modusfile.lock:4", "modus lock --update 'http://")
                        .doesNotContain("hunter2");
            }
            assertThat(project.modus("transpile", ".", "app", "--locked", "--bake", "/dev/stdout")
                            .args(extra)
                            .succeeds()
                            .out())
                    .contains("FROM " + base + ":1@sha256:", "app.git#" + commit, base + ":2@sha256:");

            assertThat(project.modus("lock", "--check")
                            .args(extra)
                            .fails()
                            .out()
                            .lines())
                    .filteredOn(line -> line.startsWith("moved "))
                    .hasSize(4);
            project.modus("lock").args(extra).succeeds();
            assertThat(project.read("Modusfile.lock")).isEqualTo(locked);
            assertThat(project.modus("lock", "--update", base + ":1").succeeds().out())
                    .matches("updated \\Q" + base + "\\E:1 \\w{12} -> \\w{12}\n  changes app\n");
            assertThat(project.modus("lock", "--update").succeeds().out()).contains("changes tool", base + ":2");
            project.build("app", "--locked", "-o", "files:../updated")
                    .args(extra)
                    .succeeds();
            assertThat(contents(project, "updated")).isEqualTo("new new new");

            // A base that moves changes no fingerprint until the lock follows it.
            Command changed = project.build("app", "--changed").args(extra);
            changed.succeeds();
            publish("newest");
            assertThat(project.modus("prune").succeeds().err()).isEmpty();
            assertThat(changed.succeeds().json().findValuesAsText("built")).containsExactly("false");
            project.modus("lock", "--update", base).succeeds();
            assertThat(changed.succeeds().json().findValuesAsText("built")).containsExactly("true");
        }
    }

    @Test
    void locksEveryPlatformAndLosesNothingUnasked() {
        HandMadeBase index = HandMadeBase.index(engine, "amd64", "arm64");
        try (WebServer server = new WebServer()) {
            server.file("/amd64", "a").file("/arm64", "b").file("/v1", "1").file("/v2", "2");
            Project project = new Project()
                    .file("ci/rules", """
                    :- param(v, "v1").
                    :- default(app).
                    app :- dockerfile("."), target_platform(_, Arch), v(V),
                        download(f"%1$s/${Arch}")::copy("/", "/"), download(f"%1$s/${V}")::copy("/", "/").
                    local :- from("%2$s").
                    """.formatted(server.url(""), base))
                    .file("Dockerfile", "FROM " + index.tagged());
            List<String> file = List.of(".", "-f", "ci/rules");

            assertThat(project.modus("plan", file, "--locked").fails().err()).contains("ci/rules.lock");
            assertThat(project.modus("lock", file).succeeds().err()).contains("linux/s390x: cannot download");
            String locked = project.read("ci/rules.lock");
            assertThat(locked)
                    .contains("/amd64 sha256:", "/arm64 sha256:", index.pinned().replaceFirst(".*@", ""));
            project.modus("build", file, "--locked", "--platform", "linux/amd64,linux/arm64")
                    .succeeds();

            assertThat(project.modus("build", file, "--locked", "--set", "v=v2")
                            .fails()
                            .err())
                    .contains("ci/rules:4:", "/v2 is not in ci/rules.lock");
            assertThat(project.modus("lock", file, "--platform", "linux/s390x")
                            .fails()
                            .err())
                    .contains("ci/rules:4:", "404");
            assertThat(project.modus("lock", file, "local").fails().err()).contains("ci/rules:5:", "--unpin");
            assertThat(project.read("ci/rules.lock")).isEqualTo(locked);

            project.modus("lock", file, "app", "local", "--set", "v=v2", "--unpin", base)
                    .succeeds();
            assertThat(project.read("ci/rules.lock")).contains("/v1 sha256:", "/v2 sha256:", ":latest unpinned");
            project.modus("plan", file, "local", "--locked").succeeds();
            project.modus("lock", file, "--remove-unused").succeeds();
            assertThat(project.read("ci/rules.lock")).isEqualTo(locked);
        }
    }

    private void publish(String content) {
        Project.of("base :- from(\"scratch\"), write(\"/base\", \"" + content + "\").")
                .build("base", "-t", base + ":1", "-t", base + ":2", "--push")
                .succeeds();
    }

    private static String contents(Project project, String output) {
        return project.shell("cd ../" + output
                        + "; echo $(for f in base source extra; do cat $(find . -name $f); echo; done)")
                .succeeds()
                .out()
                .strip();
    }
}
