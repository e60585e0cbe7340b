package dev.modus.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** How the Engine API builder makes mounts out of volumes, caches their steps, and cleans up after them. */
class EngineApiMountsIT {
    private final String unique = UUID.randomUUID().toString();

    /** No earlier test has built on this {@code base} or used a cache named {@code UNIQUE}. */
    private Project project(Engine engine, String rules) {
        return Project.of("base :- from(\"%s\")::set_env(\"TEST\", \"UNIQUE\").\n%s"
                .formatted(engine.base("alpine"), rules)
                .replace("UNIQUE", unique)
                .replace("RANDOM", "cat /proc/sys/kernel/random/uuid"));
    }

    private static Command build(Project project, Engine engine, String query, Object... options) {
        return new Backend("docker", engine).build(project, query, options);
    }

    @ParameterizedTest
    @MethodSource("dev.modus.e2e.Engine#all")
    void eachMountIsSeenByItsRunAndLeavesNothing(Engine engine) {
        Project project = project(engine, """
                tools :- base, write("/made/tool", "tool")::chown("7:8").
                app("1 binds") :- base,
                    mount("src", "/m/src"), mount("src/a", "/etc/group", ["ro"]), tools::mount("/made/tool", "/m/tool"),
                    run("cat a /etc/group /m/tool >/seen; stat -c %u:%g /m/tool >>/seen; rm a && ! touch /etc/group")
                        ::in_workdir("/m/src")::with_cache("/m/src/cache").
                app("2 options") :- base,
                    run("stat -c '%u:%g %a' /m/cache /m/key /m/agent >/seen; cp /bin/busybox true && ./true && \\
                         ! touch /m/ro/x && test ! -e /m/none && test ${#KEY}/${NONE-unset} = 7/")
                        ::in_workdir("/m/tmp/below")::with_tmpfs("/m/tmp", ["size=16m"])
                        ::with_cache("/m/cache", ["id=UNIQUE", "uid=5", "gid=6", "mode=0710"])::with_cache("/m/ro", ["ro"])
                        ::with_secret("key", "/m/key", ["uid=3", "mode=0440"])::with_secret("none", "/m/none", ["required=false"])
                        ::with_secret_env("key", "KEY")::with_secret_env("none", "NONE", ["required=false"])
                        ::with_ssh(["target=/m/agent", "mode=0660", "gid=4"]).
                app("3 scripts") :- base,
                    (script("#!/bin/sh\\necho $0 >/seen"), script("#!/bin/sh\\necho second >>/seen"), run(["sh", "-c", "echo $0 >>/seen", "-c", "x"]))::merge.
                app("4 no shell") :- from("scratch"), base::mount("/bin/busybox", "/m/cp"),
                    run(["/m/cp", "/m/key", "/seen"])::with_secret("plain", "/m/key")::with_secret_env("key", "KEY").
                """).file("src/a", "a");
        Result result = build(project, engine, "app(X)", "--secret", "id=key,env=KEY", "--secret", "id=plain,src=src/a")
                .args("--ssh", "default")
                .env("KEY", "hunter2")
                .under("ssh-agent")
                .succeeds();
        List<ImageContent> images = engine.images(result.digests());
        assertThat(images)
                .extracting(image -> image.text("/seen"))
                .containsExactly("aatool7:8\n", "5:6 710\n3:0 440\n0:4 660\n", "/dev/pipes/EOF\nsecond\n-c\n", "a");
        for (ImageContent image : images) {
            assertThat(image.layers().get(image.layerCount() - 1).keySet())
                    .noneMatch(path -> path.matches("/m(/.*)?|/dev/.*|/\\.modus.*"));
            assertThat(image.json().toString()).doesNotContain("hunter2");
        }
        assertThat(images.get(0).text("/etc/group")).startsWith("root:");
    }

    @Test
    void podmanGivesTheSame() {
        eachMountIsSeenByItsRunAndLeavesNothing(Engine.of(Flavour.PODMAN));
        checkSharing(Engine.of(Flavour.PODMAN));
    }

    @Test
    void aLockedCacheHasOneUserAndAPrivateOneIsNotShared() {
        checkSharing(Engine.any());
    }

    private void checkSharing(Engine engine) {
        // The two private steps wait for each other through a shared cache, so they surely overlap.
        Project project = project(engine, """
                pair("a", "b"). pair("b", "a").
                app("locked", X) :- pair(X, _), base,
                    run(f"mkdir /c/busy && sleep 1 && rmdir /c/busy && touch /c/${X} && ls /c >/seen")
                        ::with_cache("/c", ["id=UNIQUE", "sharing=locked"]).
                app("private", X) :- pair(X, Y), base,
                    run(f"touch /c/${X} /s/${X}; until [ -e /s/${Y} ]; do sleep 0.1; done; ls /c >/seen")
                        ::with_cache("/c", ["id=UNIQUE-p", "sharing=private"])::with_cache("/s", ["id=UNIQUE-s"]).
                """);
        List<String> seen = seen(engine, build(project, engine, "app(K, X)"));
        assertThat(seen.subList(0, 2)).containsOnlyOnce("a\nb\n");
        assertThat(seen.subList(2, 4)).containsExactly("a\n", "b\n");
    }

    private static List<String> seen(Engine engine, Command build) {
        return engine.images(build.succeeds().digests()).stream()
                .map(image -> image.text("/seen"))
                .toList();
    }

    @Test
    void aRunGoesByTheMountedFilesAlone() {
        Engine engine = Engine.any();
        Project project = project(engine, """
                source :- base, copy(["a", "b"], "/").
                app("context") :- base, mount("a", "/m"), run("RANDOM >/seen").
                app("image") :- base, source::mount("/a", "/m"), run("RANDOM >/seen # image").
                """).file("a", "1").file("b", "1");
        List<String> first = seen(engine, build(project, engine, "app(X)"));
        assertThat(seen(engine, build(project.file("b", "2"), engine, "app(X)")))
                .isEqualTo(first);
        assertThat(seen(engine, build(project.file("a", "2"), engine, "app(X)")))
                .doesNotContainAnyElementsOf(first);
    }

    @Test
    void aStepOnTheBuildPlatformRunsOnceAndTheManifestHasTheAnnotations() {
        Engine engine = Engine.of(Flavour.NEWEST_CONTAINERD);
        Project project = project(engine, """
                tool :- from("%s", "build"), run("RANDOM >/seen")::no_cache.
                app :- from("scratch"), tool::copy("/seen", "/"), set_annotation("note", "UNIQUE").
                """.formatted(engine.base("alpine")));
        build(project, engine, "app", "--platform", "linux/s390x,linux/arm64")
                .args("--output", "files:" + project.path("files"), "--output", "oci:" + project.path("oci"))
                .succeeds();
        assertThat(project.read("files/app/linux_s390x/seen")).isEqualTo(project.read("files/app/linux_arm64/seen"));
        assertThat(project.shell("grep -rl '\"note\":\"" + unique + "\"' oci/blobs")
                        .succeeds()
                        .out()
                        .lines())
                .hasSize(2);
    }

    @Test
    void whatCannotBeDoneIsRefused() {
        Engine engine = Engine.any();
        Project project = project(engine, """
                binary :- base, run("echo work$((1+1))"), run("true")::with_secret_env("key", "KEY").
                hidden :- base, (copy("key", "/t/key"), run("true")::with_tmpfs("/t"))::merge.
                wrong("kind") :- base, mount("key", "/tmp"), run("true").
                wrong("program") :- from("scratch"), run(["absent"]).
                """).file("key", "a\0b");
        assertThat(build(project, engine, "binary", "--secret", "id=key,src=key")
                        .fails()
                        .err())
                .contains("cannot be a variable", "Modusfile:2:")
                .doesNotContain("work2");
        assertThat(build(project, engine, "wrong(X)", "--keep-going").fails().err())
                .contains("cannot mount at \"/tmp\"", "the image has no absent");
        assertThat(build(project, engine, "hidden").fails().err()).contains("has a mount at \"/t\"");
    }

    @Test
    void noVolumeOrLockOutlivesAFailureAnInterruptOrTheBuildAfterAKill() {
        Engine engine = Engine.any();
        Project project = project(engine, """
                app(Last) :- base, mount("Modusfile", "/m"),
                    run(f"grep ' /m ' /proc/self/mountinfo; echo listed$((1+1)); ${Last}")
                        ::with_cache("/c", ["id=UNIQUE", "sharing=locked"]).
                """);
        List<Result> results = new ArrayList<>();
        results.add(build(project, engine, "app(\"exit 3\")").fails());
        for (String signal : List.of("INT", "KILL")) {
            try (Running build = build(project, engine, "app(\"sleep 600\")").start()) {
                results.add(build.awaitOutput("listed2").signal(signal).await());
            }
            if (signal.equals("INT")) {
                assertVolumesAreGone(engine, results);
            }
        }
        results.add(build(project, engine, "app(\"true\")").succeeds());
        assertVolumesAreGone(engine, results);
        assertThat(results).noneMatch(result -> result.err().contains("waiting for the cache"));
    }

    /** Each build has printed the source of its mount, whose path names the volume. */
    private static void assertVolumesAreGone(Engine engine, List<Result> builds) {
        List<String> volumes =
                engine.docker("volume", "ls", "-q").succeeds().out().lines().toList();
        for (Result build : builds) {
            assertThat(build.err()).containsPattern("/volumes/\\p{XDigit}{64}/");
            assertThat(volumes).noneMatch(build.err()::contains);
        }
    }
}
