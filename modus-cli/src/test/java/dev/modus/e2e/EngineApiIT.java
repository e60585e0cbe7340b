package dev.modus.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

/** What is the Engine API builder's own: its cache, its containers and its sandbox. */
class EngineApiIT {
    private static final String RANDOM = "cat /proc/sys/kernel/random/uuid";

    private final List<Long> builds = new ArrayList<>();

    /** No earlier test has built on this {@code base}, so nothing is cached. */
    private static Project project(Engine engine, String rules) {
        return Project.of("base :- from(\"%s\")::set_env(\"TEST\", \"%s\").\n%s"
                .formatted(engine.base("alpine"), UUID.randomUUID(), rules.replace("RANDOM", RANDOM)));
    }

    private Command build(Project project, Engine engine, String query, Object... options) {
        return project.build(query, options)
                .args("--backend", "docker")
                .on(engine)
                .tellingPid(builds::add);
    }

    /** Those of this test's builds, since other tests use the engine meanwhile. A name holds its maker's process id. */
    private List<String> containers(Engine engine) {
        return engine.docker("ps", "-a", "--format", "{{.Names}}", "--filter", "name=modus-build-")
                .succeeds()
                .out()
                .lines()
                .filter(name -> builds.stream().anyMatch(pid -> name.contains("-" + pid + "-")))
                .toList();
    }

    @ParameterizedTest
    @MethodSource("dev.modus.e2e.Engine#all")
    void branchesRunAtOnceSharedStepsOnceAndASecondBuildRunsNothing(Engine engine) {
        // Each branch waits for the other, through a cache that they share.
        Project project = project(engine, """
                pair("a", "b"). pair("b", "a").
                app(X) :- pair(X, Y), base::set_volume("/data"), run("mkdir /data; RANDOM >/data/shared"), run("true"),
                    copy("nothing*", "/"),
                    run(f"touch /c/$TEST${X}; until [ -e /c/$TEST${Y} ]; do sleep 0.1; done")::with_cache("/c").
                """);
        List<String> ids = build(project, engine, "app(X)").succeeds().digests();
        List<ImageContent> images = engine.images(ids);
        assertThat(images.get(0).text("/data/shared")).isEqualTo(images.get(1).text("/data/shared"));
        assertThat(images.get(0).layerCount()).isEqualTo(5);
        assertThat(images.get(0).files().keySet()).noneMatch(path -> path.startsWith("/c/"));
        assertThat(images.get(0).json().toString()).doesNotContain("dev.modus.snapshot", "modus-build-");
        assertThat(build(project, engine, "app(X)").succeeds().digests()).isEqualTo(ids);
        assertThat(containers(engine)).isEmpty();
    }

    @ParameterizedTest
    @EnumSource(names = {"NEWEST", "NEWEST_CONTAINERD"})
    void buildsEachPlatformOnItsOwnBase(Flavour flavour) {
        Engine engine = Engine.of(flavour);
        String base = engine.registry() + "/" + UUID.randomUUID();
        Project project = Project.of("""
                base :- from("scratch"), target_platform(_, A), copy("Modusfile", f"/${A}").
                app :- from("%s"), copy("Modusfile", "/top").
                """.formatted(base));
        project.build("base", "--platform", "linux/s390x,linux/amd64,linux/arm64", "--push", "-t", base)
                .succeeds();
        Path files = project.outside("files");
        build(project, engine, "app", "--platform", "linux/s390x,linux/arm64", "--output", "files:" + files)
                .succeeds();
        assertThat(files.resolve("app/linux_s390x").toFile().list()).containsExactlyInAnyOrder("s390x", "top");
        assertThat(files.resolve("app/linux_arm64").toFile().list()).containsExactlyInAnyOrder("arm64", "top");
    }

    @Test
    void aLayerIsMadeAgainOnlyWhenItIsToldTo() {
        Engine engine = Engine.any();
        Project project = project(engine, """
                app("1 plain", _) :- base, run("RANDOM >/id").
                app("2 no_cache", _) :- base, run("RANDOM >/id # 2")::no_cache.
                app("3 key", K) :- base, run("RANDOM >/id")::cache_key(K).
                app("4 same probe", _) :- base, run("RANDOM >/id")::cache_key_from("echo same; RANDOM >&2").
                app("5 new probe", _) :- base, run("RANDOM >/id")::cache_key_from("RANDOM").
                """);
        List<String> first = ids(engine, build(project, engine, "app(X, \"one\")"));
        assertThat(ids(engine, build(project, engine, "app(X, \"two\")")))
                .filteredOn(first::contains)
                .containsExactly(first.get(0), first.get(3));
        Command plain = build(project, engine, "app(\"1 plain\", \"\")");
        List<String> latest = ids(engine, build(project, engine, "app(\"1 plain\", \"\")", "--no-cache"));
        assertThat(latest).doesNotContainAnyElementsOf(first).isEqualTo(ids(engine, plain));
    }

    private static List<String> ids(Engine engine, Command build) {
        return engine.images(build.succeeds().digests()).stream()
                .map(image -> image.text("/id"))
                .toList();
    }

    @Test
    void theSandboxReachesOnlyTheStepsThatAskForIt() {
        Engine engine = Engine.of(Flavour.NEWEST);
        Project project = project(engine, """
                app :- base,
                    (run("cat /run/s/key; wc -c </run/s/key >/tmp/length; id -u >/tmp/user; touch /c/mine"),
                     copy("a", "/tmp/"))::merge::with_secret("key", "/run/s/key")::in_user("nobody")::with_cache("/c"),
                    run("test -S $SSH_AUTH_SOCK")::with_ssh,
                    run("ls /sys/class/net >/tmp/offline")::without_network,
                    run("test ! -e /run/s && test -z $SSH_AUTH_SOCK && grep mirror /etc/hosts >/tmp/hosts && ls /sys/class/net >/tmp/host").
                """).file("a", "");
        Result result = build(project, engine, "app", "--ssh", "default", "--secret", "id=key,env=KEY")
                .args("--add-host", "mirror:127.0.0.9", "--network", "host")
                .env("KEY", "hunter2hunter2")
                .under("ssh-agent")
                .succeeds();
        ImageContent image = engine.image(result.digests().get(0));
        assertThat(image.text("/tmp/length").strip()).isEqualTo("14");
        assertThat(image.text("/tmp/user").strip()).isEqualTo("65534");
        assertThat(image.text("/tmp/hosts")).contains("127.0.0.9");
        assertThat(image.text("/tmp/offline")).doesNotContain("eth0", "docker0");
        assertThat(image.text("/tmp/host")).contains("docker0");
        assertThat(result.err() + image.layers() + image.json())
                .contains("****")
                .doesNotContain("hunter2");
    }

    @Test
    void aSecretThatCannotBeRemovedIsNeverCommitted() {
        Engine engine = Engine.any();
        Project project = project(engine, """
                app("no rm") :- base, run("rm /bin/rm")::with_secret("key", "/key").
                app("taken") :- base, run("grep hunter /etc/group")::with_secret("key", "/etc/group").
                app("cached") :- base, run("grep hunter /c/key")::with_secret("key", "/c/key")::with_cache("/c"),
                    run("test ! -s /c/key")::with_cache("/c").
                app("merge") :- base, (run("echo fine"), run("echo broken; exit 7"))::merge.
                app("sound") :- base, copy("Modusfile", "/").
                """);
        Result result = build(project, engine, "app(X)", "--keep-going", "--secret", "id=key,env=KEY")
                .env("KEY", "hunter2")
                .fails();
        assertThat(result.err()).contains("cannot remove the secret", "exit code 7", "Modusfile:6:");

        assertThat(engine.images(result.digests()))
                .hasSize(3)
                .allSatisfy(image -> assertThat(image.layers().toString()).doesNotContain("hunter2"));
        assertThat(containers(engine)).isEmpty();
    }

    @Test
    void aCopyAfterARunInAMergeAddsNoFileOfTheEngine() {
        Engine engine = Engine.of(Flavour.NEWEST);
        Project project = project(engine, """
                app :- base, (run("echo 1 >/one"), copy("Modusfile", "/two"), run("cat /two >three")::in_workdir("/d"))::merge.
                """);
        List<String> ids = build(project, engine, "app").succeeds().digests();
        assertThat(engine.image(ids.get(0)).layers().get(1).keySet())
                .contains("/one", "/two", "/d/three")
                .noneMatch(path -> path.startsWith("/etc/"));
        assertThat(build(project, engine, "app").succeeds().digests()).isEqualTo(ids);
    }

    @Test
    void aFileThatChangesBeforeItIsSentFailsTheStep() {
        Engine engine = Engine.any();
        Project project = project(engine, """
                app :- base,
                    (run("echo now$((1+1)); until [ -e /go ]; do sleep 0.1; done"), copy("file", "/"))::merge.
                """).file("file", "old");
        try (Running build = build(project, engine, "app").start()) {
            build.awaitOutput("now2");
            project.file("file", "new");
            engine.docker("exec", containers(engine).get(0), "touch", "/go").succeeds();
            assertThat(build.await().exits(1).err()).contains("\"file\" changed while the context was read");
        }
        assertThat(containers(engine)).isEmpty();
    }

    @Test
    void noContainerOutlivesAFailureAnInterruptOrTheBuildAfterAKill() {
        Engine engine = Engine.any();
        Project project = project(engine, """
                slow :- base, run("touch /c/$TEST; echo now$((1+1)); sleep 600")::with_cache("/c").
                fails("a") :- slow.
                fails("b") :- base, run("until [ -e /c/$TEST ]; do sleep 0.1; done; exit 3")::with_cache("/c").
                quick :- base.
                """);
        assertThat(build(project, engine, "fails(X)").fails().err()).contains("exit code 3");
        assertThat(containers(engine)).isEmpty();
        try (Running build = build(project, engine, "slow").start()) {
            build.awaitOutput("now2").signal("INT").await().exits(130);
        }
        assertThat(containers(engine)).isEmpty();
        try (Running build = build(project, engine, "slow").start()) {
            build.awaitOutput("now2");
            build(project, engine, "quick").succeeds();
            assertThat(containers(engine))
                    .as("the container of a build that is alive")
                    .hasSize(1);
            build.signal("KILL").await();
        }
        build(project, engine, "quick").succeeds();
        assertThat(containers(engine)).isEmpty();
    }

    @Test
    void anEngineThatFreezesOrDiesIsNamed() {
        try (Engine engine = Engine.start(Flavour.NEWEST)) {
            Project project = project(engine, "slow :- base, run(\"echo now$((1+1)); sleep 600\").");
            try (Running build = build(project, engine, "slow").start()) {
                build.awaitOutput("now2");
                Running.signal("STOP", engine.pid());
                assertThat(build.await().exits(1).err()).contains(engine.host() + " stopped answering");
            } finally {
                Running.signal("CONT", engine.pid());
            }
            try (Running build = build(project, engine, "slow").start()) {
                build.awaitOutput("now2");
                assertThat(containers(engine)).as("only that of this build").hasSize(1);
                Running.signal("KILL", engine.pid());
                assertThat(build.await().exits(1).err()).contains(engine.host() + " stopped answering");
            }
        }
    }
}
