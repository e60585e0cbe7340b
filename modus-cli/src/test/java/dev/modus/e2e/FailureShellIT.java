package dev.modus.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.UUID;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** {@code build --shell-on-failure} in a real terminal. */
class FailureShellIT {
    private static final String PROMPT = "step> ";

    /** Names this test's caches, and marks its containers and images. */
    private final String id = UUID.randomUUID().toString();

    static List<Backend> builders() {
        return List.of(
                new Backend("buildkit", Engine.of(Flavour.NEWEST_CONTAINERD)),
                new Backend("docker", Engine.of(Flavour.DOCKER20)));
    }

    private Project project(Engine engine, String rules) {
        return Project.of("base :- from(\"%s\")::set_env(\"PS1\", \"%s\")::set_env(\"TEST\", \"%s\").\n%s"
                .formatted(engine.base("alpine"), PROMPT, id, rules.replace("ID", id)));
    }

    @ParameterizedTest
    @MethodSource("builders")
    void theShellIsTheFailedPartAndLeavesNoTrace(Backend backend) {
        Project project = project(backend.engine(), """
                app :-
                    base::set_workdir("/work"),
                    run("adduser app; chown app /work"),
                    (
                        run("echo first >one; echo cached >/ID/entry"),
                        run("echo left >two; echo oops; exit 3")::in_env("PART", "second")::in_workdir("sub")
                    )::with_cache("/ID")::with_secret("key", "/run/key")::with_ssh::in_user("app")::merge.
                after :- base, run("ls /ID; cat /ID/entry; exit 4")::with_cache("/ID")::in_user("1234").
                """).file("key", "hunter2\n");
        try (Pane pane = new Pane(project, backend, """
                eval "$(ssh-agent)"; trap 'ssh-agent -k' EXIT
                modus build . app --shell-on-failure --secret id=key,src=key --ssh default --json >out.json
                """)) {
            pane.shows("type `exit`").shows("\n" + PROMPT.strip());
            assertThat(pane.text()).containsSubsequence("failed: exit code 3", "| oops", "Opening a shell");

            pane.enter("echo is $PWD $PART $(id -un) $(umask) $(cat ../one two /run/key /" + id + "/entry)")
                    .shows("is /work/sub second app 0022 first left hunter2 cached\n");
            pane.enter("test -S $SSH_AUTH_SOCK; echo agent $?").shows("agent 0\n");
            pane.enter("cd /" + id + "; echo spoilt >entry && touch added; echo wrote $?")
                    .shows("wrote 0\n");
            pane.enter("echo size $(stty size)").shows("size 50 150\n");
            pane.resize(40, 120)
                    .enter("until [ \"$(stty size)\" = '40 120' ]; do sleep 0.1; done; echo re''sized")
                    .shows("resized\n");
            pane.enter("sh -c 'echo a\"\"sleep; exec sleep 600'")
                    .shows("asleep\n")
                    .press("C-c")
                    .shows("^C");
            pane.enter("echo stopped $?").shows("stopped 130\n");
            pane.enter("(sleep 600 &); exit 0").ends(1);
        }
        assertThat(backend.build(project, "after").fails().err())
                .contains("| entry", "| cached")
                .doesNotContain("added");
    }

    @ParameterizedTest
    @ValueSource(strings = {"buildkit", "docker"})
    void theOtherAnswersAreBuiltFirstAndASignalRestoresTheTerminal(String name) {
        Engine engine = Engine.of(Flavour.NEWEST);
        Project project = project(engine, """
                app("1") :- base, mount("key", "/bound"),
                    run("exit 1")::with_cache("/ID", ["sharing=locked"])::with_tmpfs("/scratch").
                app("2") :- base, run("sleep 1"), run("true")::with_cache("/ID", ["sharing=locked"]).
                """).file("key", "bound\n");
        try (Pane pane = new Pane(
                project,
                new Backend(name, engine),
                "modus build . 'app(X)' -t shell-" + id + ":'${X}' --keep-going --shell-on-failure")) {
            pane.shows("type `exit`").shows("\n" + PROMPT.strip());
            assertThat(pane.text()).contains("shell-" + id + ":2");
            pane.enter("echo is $(cat /bound) $(grep -c 'tmpfs /scratch' /proc/mounts)")
                    .shows("is bound 1\n");
            List<String> containers = containersMounting(engine, "/" + id);
            assertThat(containers).hasSize(name.equals("docker") ? 2 : 0);
            List<String> images = containers.stream()
                    .map(container -> engine.docker(
                                    "inspect", "-f", "{{index .Config.Labels \"dev.modus.own-image\"}}", container)
                            .succeeds()
                            .out()
                            .strip())
                    .filter(image -> image.startsWith("sha256:"))
                    .toList();
            assertThat(images).hasSize(containers.size() / 2);

            pane.signalModus("TERM");
            pane.ends(143);
            assertThat(containersMounting(engine, "/" + id)).isEmpty();
            images.forEach(image -> engine.docker("image", "inspect", image).fails());
        }
    }

    private static List<String> containersMounting(Engine engine, String path) {
        return engine.docker("ps", "-aq", "--filter", "volume=" + path)
                .succeeds()
                .out()
                .lines()
                .toList();
    }

    @ParameterizedTest
    @ValueSource(strings = {"buildkit", "docker"})
    void anImageWithoutAShellIsExplained(String name) {
        Project project = project(Engine.of(Flavour.NEWEST), "app :- base, run(\"rm /bin/sh; exit 1\").");
        try (Pane pane = new Pane(
                project, new Backend(name, Engine.of(Flavour.NEWEST)), "modus build . app --shell-on-failure")) {
            assertThat(pane.ends(1).text()).containsSubsequence("failed: exit code 1", "have no working /bin/sh");
        }
    }

    @Test
    void theBuildKitOfDocker20IsRefusedBeforeItBuilds() {
        Backend old = new Backend("buildkit", Engine.of(Flavour.DOCKER20));
        try (Pane pane = new Pane(project(old.engine(), ""), old, "modus build . base --shell-on-failure")) {
            assertThat(pane.ends(1).text())
                    .contains("cannot do --shell-on-failure", "--backend docker")
                    .doesNotContain("from(");
        }
    }

    @Test
    void aPoolOpensTheShellOnTheMemberThatFailed() {
        Engine engine = Engine.of(Flavour.NEWEST);
        Project project = project(engine, """
                app("1") :- base, run("true").
                app("2") :- base, run("echo left >/file; exit 1").
                """);
        try (Buildkitd one = Buildkitd.beside(engine);
                Buildkitd other = Buildkitd.beside(engine);
                Pane pane = new Pane(
                        project,
                        new Backend("buildkit", engine),
                        "modus build . 'app(X)' --shell-on-failure --builder %s --builder %s"
                                .formatted(one.address(), other.address()))) {
            pane.shows("\n" + PROMPT.strip())
                    .enter("echo is $(cat /file)")
                    .shows("is left\n")
                    .press("C-d")
                    .ends(1);
        }
    }

    @Test
    void whatCanHaveNoShellSaysSo() {
        Engine engine = Engine.of(Flavour.NEWEST);
        Project project = project(engine, "app :- base, base::copy(\"/ID\", \"/\").");
        assertThat(project.modus("build", ".", "app", "--shell-on-failure")
                        .fails()
                        .err())
                .contains("needs a terminal, and stdin is none");
        try (Pane pane = new Pane(project, new Backend("embedded", engine), "modus build . app --shell-on-failure")) {
            assertThat(pane.ends(1).text()).contains("it runs no commands").doesNotContain("Building");
        }
        try (Pane pane = new Pane(project, new Backend("buildkit", engine), "modus build . app --shell-on-failure")) {
            assertThat(pane.ends(1).text()).containsSubsequence("is not in the image", "there is no shell to open");
        }
    }
}
