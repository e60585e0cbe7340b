package dev.modus;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.modus.internal.step.Expansion;
import dev.modus.internal.step.FileModes;
import dev.modus.internal.step.StepNotation;
import dev.modus.plan.Access;
import dev.modus.plan.Plan;
import dev.modus.plan.Platform;
import dev.modus.plan.Step;
import dev.modus.source.Diagnostic;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What the planner makes of the forms that let a Modusfile say all of a Dockerfile. */
class DockerfileFormsTest {
    private static Plan plan(String body) {
        return Program.parse("tool :- from(\"tool\").\napp :- " + body + ".")
                .query("app")
                .platform(Platform.parse("linux/arm/v7"))
                .buildPlatform(Platform.parse("linux/s390x"))
                .plan();
    }

    private static Step last(String body) {
        return plan(body).images().get(0).step();
    }

    private static String notation(Step step) {
        return StepNotation.of(step, Step::toString);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            from("a", "build")                                      | from("a", "build")::on_platform("linux/s390x")
            from("a", "linux/aarch64")                              | from("a", "linux/arm64")
            download("https://me:pw@host/a.tgz")                    | download("https://****@host/a.tgz")
            git("git@host:a.git", "v1", ["keep-git-dir"])           | git("git@host:a.git", "v1")::keep_git_dir
            context("src")                                          | context("src")
            target_platform(_, A, V), build_platform(_, B), from(f"${A}${V}:${B}") | from("armv7:s390x")
            tool, run(["a", "b c"])                                 | run(["a", "b c"])
            tool, script("a")                                       | run("a")
            tool, script("#!/bin/awk")                              | script("#!/bin/awk", "EOF")
            tool, write("a", "$b")::chmod("u+x")::in_workdir("/c")  | write("/c/a", "$b")::chmod("u+x")
            tool, mkdir("a")::chown("app")                          | mkdir("a")::chown("app")
            tool, copy(["a", "b"], "/c/")::exclude("x")::link       | copy(["a", "b"], "/c/")::exclude("x")::link
            tool, tool::unpack("a.tar", "/")::parents               | from("tool")::unpack("a.tar", "/")::parents
            tool, mount("a", "b")::in_workdir("/c"), run("d")       | run("d")::mount("a", "/c/b")
            tool, tool::mount("/a", "/b", ["ro"]), copy("e", "f"), run("d") | run("d")::mount(from("tool"), "/a", "/b", ["ro"])
            tool, mount("a", "b"), run("c"), run("d")               | run("d")
            tool, run("a")::with_cache("/c", ["sharing=locked", "id=x"]) | run("a")::with_cache("x", "/c", ["sharing=locked"])
            tool, run("a")::with_tmpfs("/t", ["size=1.5k"])::with_secret_env("i", "N") | run("a")::with_secret_env("i", "N")::with_tmpfs("/t", ["size=1536"])
            tool, run("a")::with_ssh(["uid=1000660000"])            | run("a")::with_ssh(["uid=1000660000"])
            tool, set_env("P", "/x:$PATH")::expand                  | set_env("P", "/x:$PATH")::expand
            tool, set_env("D", "/d"), copy("a", "$D/")::expand      | copy("a", "/d/")
            tool, set_env("M", "755"), copy("a", "b")::chmod("$M")::expand | copy("a", "b")::chmod("755")
            tool, set_env("PATH", "/d"), append_path("/e"), mkdir("$PATH")::expand | mkdir("$PATH")::expand
            tool, run("echo $A")::expand::in_env("B", "$C")         | run("echo $A")::in_env("B", "$C")
            """)
    void plans(String body, String expected) {
        assertThat(notation(last(body))).isEqualTo(expected);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            set_env("P", "/x:$HOME")::expand                          | set_env("P", "/x:/home/app")
            set_expose("$PORTS")::expand                              | set_expose("80", "53/udp")
            set_cmd(["$HOME"])::expand                                | set_cmd(["$HOME"])
            copy("a", "$HOME/b")::in_workdir("/w")::expand            | copy("a", "/home/app/b")
            copy("a", "$NAME/b")::expand::in_workdir("/$w")           | copy("a", "/$w/app/b")
            run("a")::in_workdir("$HOME")::in_workdir("/w")::expand   | run("a")::in_workdir("/home/app")
            write("$NAME", "$NAME")::chown("$NAME")::expand           | write("app", "$NAME")::chown("app")
            write("a", "$NAME", ["expand"])::expand                   | write("a", "app")::expands_text
            mount("a", "$HOME")::expand, run("b")::with_cache("/$c")  | run("b")::with_cache("/$c")::mount("a", "/home/app")
            mount("a", "/$b"), run("b")::in_user("$NAME")::expand     | run("b")::in_user("app")::mount("a", "/$b")
            """)
    void aBuilderExpandsWhatThePlannerCannot(String steps, String expected) {
        List<String> environment = List.of("HOME=/home/app", "NAME=app", "PORTS=80 53/udp");
        List<Diagnostic> warnings = new ArrayList<>();
        assertThat(notation(Expansion.apply(last("tool, " + steps), environment, warnings::add)))
                .isEqualTo(expected);
        assertThat(warnings).isEmpty();
    }

    @Test
    void anUnsetVariableIsEmptyWithAWarningAndWhatResultsIsChecked() {
        List<Diagnostic> warnings = new ArrayList<>();
        Step step = last("tool, (copy(\"a\", \"/b$NONE\")::chown(\"$WHO\"), run(\"c\"))::merge::expand");
        assertThat(Expansion.apply(step, List.of("WHO=1"), warnings::add)
                        .parts()
                        .get(0))
                .hasToString("copy(\"a\", \"/b\")");
        assertThat(warnings).singleElement().asString().contains("no variable NONE");
        assertThatThrownBy(() -> Expansion.apply(step, List.of("WHO=a b"), warnings::add))
                .hasMessageContaining("\"a b\" is no user");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '~', textBlock = """
            from("a", "arm")                                  | is no platform
            download("ftp://me:pw@host/a")                    | is no address to download
            download("https://host/a", "md5:1")               | a checksum is
            git("--upload-pack=x", "main")                    | is no address of a git repository
            git("https://host/a.git", "-x")                   | is no branch
            tool, mount("a", "b")                             | no run comes after this mount
            tool, mount("../a", "b"), run("c")                | outside the build context
            tool, (mount("a", "b"), run("c"), run("d"))::merge | can have only one run
            tool, run([])                                     | needs at least a program
            tool, copy([], "/")                               | at least one source
            tool, write("/a/", "b")                           | names a directory
            tool, run("a")::with_cache("/c", ["size=1"])      | is no option of `with_cache`
            tool, run("a")::with_cache("/c", ["uid=me"])      | must be a number
            tool, run("a")::with_ssh(["uid=4294967296"])      | must be at most
            tool, mount("a", "b", ["ro", "rw"]), run("c")     | only one of the options
            tool, mkdir("${A")::expand                        | a closing } is missing
            """)
    void refuses(String body, String message) {
        assertThatThrownBy(() -> plan(body)).hasMessageContaining(message);
    }

    @ParameterizedTest
    @ValueSource(strings = {"download(\"https://%s@host/a\")", "git(\"https://%s@host/a.git\", \"v1\")"})
    void oneAddressWithTwoLoginsIsFetchedTwice(String source) {
        String copy = source + "::copy(\"/\", \"/\")";
        Plan plan =
                plan("tool, " + copy.formatted("a:1") + ", " + copy.formatted("b:2") + ", " + copy.formatted("a:1"));

        assertThat(plan.steps())
                .filteredOn(step -> step.toString().matches(".*@host[^:]*"))
                .hasSize(2);
    }

    @Test
    void aFileKeepsItsOwnDefinitionsOfTheNewNames() {
        Program program = Program.parse("""
                from(Name, Tag) :- from(f"${Name}:${Tag}").
                mkdir(Path) :- run(f"mkdir ${Path}").
                app :- from("alpine", "3"), mkdir("/a").
                """);
        assertThat(program.query("app").plan().steps())
                .map(Step::toString)
                .containsExactly("from(\"alpine:3\")", "run(\"mkdir /a\")");
    }

    @ParameterizedTest
    @CsvSource({
        "u+x, 644, false, 744",
        "'u=rwX,go=rX', 600, true, 755",
        "a+X, 644, false, 644",
        "g=u, 740, false, 770",
        "+t, 777, true, 1777",
        "go-w, 666, false, 644",
        "0640, 777, false, 640"
    })
    void modesApplyAsChmodDoes(String mode, String before, boolean directory, String after) {
        Access access = new Access(null, FileModes.normalise(mode));
        assertThat(Integer.toOctalString(FileModes.apply(access, Integer.parseInt(before, 8), directory)))
                .isEqualTo(after);
    }
}
