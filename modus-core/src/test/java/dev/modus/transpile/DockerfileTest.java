package dev.modus.transpile;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.modus.Program;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The text, the warnings and the refusals of the transpiler. InstructionsIT builds what it writes. */
class DockerfileTest {
    private static Dockerfile of(String body) {
        return Dockerfile.of(Program.parse("x :- from(\"x\").\napp :- " + body + ".")
                .query("app")
                .plan());
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '~', textBlock = """
            from("x", "build"), run("a")                      | FROM --platform=$BUILDPLATFORM x AS app
            from("x", "linux/arm64")                          | FROM --platform=linux/arm64 x AS app
            x, run("a")                                       | RUN ["/bin/sh", "-c", "a"]
            x, inherit_shell, run("a")                        | RUN a
            x, inherit_shell, script("#!/bin/awk\\n")          | RUN <<'EOF'
            x, inherit_shell, run("a\\nb")                     | RUN <<'EOF'
            x, set_workdir("/a/b"), set_workdir("..")         | WORKDIR /a
            x, set_workdir("/a"), set_user("u"), run("a")::in_workdir("b") | WORKDIR /a/b
            x, write("/a", "EOF\\n")                           | COPY <<'EOF_' /a
            x, mkdir("/a"), set_workdir("/a")                 | WORKDIR /a
            x, set_env("P", "a b:${P:-c}")::expand            | ENV P="a b:${P:-c}"
            x, copy("a", "${D/./_}/../$E/")::expand           | COPY a ${E}/
            x, copy("a/b", "/c/")::parents                    | # syntax=docker/dockerfile:1.20
            git("git@host:a.git", "v1")                       | ADD ["git@host:a.git#v1", "/"]
            """)
    void writes(String body, String line) {
        assertThat(of(body).text().lines()).contains(line);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '~', textBlock = """
            download("https://me:pw@host/a")                  | holds the credentials
            from("x", "build")                                | `target_platform` is always
            from("node:8-onbuild")                            | runs the ONBUILD instructions
            context("src")                                    | pulls an image called src
            x, set_annotation("a", "b")                       | only a bake file
            x, (x::copy("/a", "/a"), run("a"))::merge         | may lose capabilities
            x, (copy("a", "/a/b")::chown("1"), run("a")::with_cache("/a/c"))::merge | makes "/a" for root
            x, unpack("a", "/")::chmod("755")                 | `::chmod` has no effect
            x, unpack("a", "/")::exclude("b")                 | `::exclude` has no effect
            x, copy("a", "/")::link::chmod("755")             | `::link` has no effect
            x, mkdir("/a")                                    | root is assumed
            x, copy("a", "b")::chmod("u+x")                   | needs Docker 28
            x, inherit_shell, run("a")::in_env("A", "b")      | a POSIX shell is assumed
            x, run("a")::in_workdir("$HOME")::expand          | even if the image sets none
            """)
    void warns(String body, String warning) {
        assertThat(of(body).warnings().toString()).contains(warning).doesNotContain("me:pw");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '~', textBlock = """
            x, write("/a", "b")                               | last line has no end
            x, x::unpack("/a.tar", "/")                       | from an image
            git("https://host/a", "main")                     | this repository
            download("https://host/a.git")                    | ends in .git
            x, context("x")::copy("/a", "/")                  | the context "x"
            x, copy("a", "$B")::in_workdir("/c")::expand      | starts with a variable
            x, copy("a", "b")::exclude("$C")::expand          | in a flag
            x, run("a")::in_env("B", "${C/d/e}")::expand      | in `::in_env`
            x, set_annotation("a", "$B")::expand              | an annotation
            x, (run("a"), copy("b", "/$C"))::merge::expand    | variables in this merge
            """)
    void refuses(String body, String error) {
        assertThatThrownBy(() -> of(body)).hasMessageContaining(error);
    }

    @Test
    void theDirectoryOfARunAsANumberIsMadeWithItsVariablesExpanded() {
        Dockerfile dockerfile = of("x, set_user(\"root\"), run(\"a\")::in_workdir(\"$D/b c\")::in_user(\"7\")::expand");

        assertThat(dockerfile.text()).contains("set -- 7 \\\"${D}\\\"'/b c'; ").doesNotContain("\uFDD0");
    }

    @ParameterizedTest
    @ValueSource(strings = {"x, set_env(\"A\", \"%s\")", "x, (run(\"a\"), write(\"/b\", \"%s\\n\"))::merge"})
    void aTextThatLooksLikeTheMarkOfAVariableIsRefused(String body) {
        assertThatThrownBy(() -> of(body.formatted("\uFDD00a\uFDD0"))).hasMessageContaining("U+FDD0");
    }

    @Test
    void aTriggerIsInTheAnswersStageSoThatNoLaterStageRunsIt() {
        Dockerfile dockerfile = Dockerfile.of(Program.parse("""
                        base :- from("x"), set_onbuild("RUN false").
                        app :- base, copy("a", "b").
                        """).query("app").plan());

        assertThat(dockerfile.text()).containsOnlyOnce("ONBUILD").endsWith("ONBUILD RUN false\n");
    }

    @Test
    void theBakeFileHasContextsAndTheLastValueOfEachAnnotation() {
        Dockerfile dockerfile =
                of("context(\"src\"), set_annotation(\"a\", \"old\"), set_annotation(\"a\", \"${new}\")");

        assertThat(new BakeFile(dockerfile, ".", "Dockerfile", null, Map.of("src", "../src")).json())
                .contains("\"contexts\": {\"src\": \"../src\"}", "\"annotations\": [\"manifest:a=$${new}\"]");
    }
}
