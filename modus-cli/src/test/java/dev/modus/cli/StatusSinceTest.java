package dev.modus.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** {@code status --since} on real repositories. The context is the folder {@code images} of each. */
class StatusSinceTest {
    private static final String PROJECT = """
            git init -q -b main repo; cd repo
            mkdir -p images/a images/b shared
            echo 1 >images/a/f; echo 1 >images/b/f; echo 1 >images/b/g
            printf 'name\\na\\nb\\n' >images/names.csv
            echo 'base :- from("unreachable.invalid/os:1").' >shared/base.modus
            cat >images/Modusfile <<'END'
            :- include("../shared/base.modus").
            :- facts(name, "names.csv").
            app(X) :- name(X), base, copy(X, "/src"), run("make").
            END
            commit
            """;

    @TempDir
    Path home;

    private String context = "repo/images";
    private final Map<String, String> environment = new HashMap<>();

    private record Printed(int exit, String out, String err) {}

    @BeforeEach
    void makeRepository() throws Exception {
        environment.putAll(Map.of(
                "PATH", System.getenv("PATH"),
                "HOME", home.toString(),
                "TMPDIR", Files.createDirectory(home.resolve("tmp")).toString(),
                "GIT_CONFIG_NOSYSTEM", "1"));
        Files.writeString(
                home.resolve(".gitconfig"),
                "[user]\nname = test\nemail = test@example.com\n[protocol \"file\"]\nallow = always\n");
        shell("cd ..; " + PROJECT);
    }

    /** Runs a script at the top of the repository. In it, {@code commit} commits every file. */
    private String shell(String script) throws IOException, InterruptedException {
        ProcessBuilder bash = new ProcessBuilder(
                        "bash", "-euc", "commit() { git add -A; git commit -qm x; }\n" + script)
                .directory(Files.createDirectories(home.resolve("repo")).toFile())
                .redirectErrorStream(true);
        bash.environment().clear();
        bash.environment().putAll(environment);
        Process process = bash.start();
        String output = new String(process.getInputStream().readAllBytes(), UTF_8);
        assertThat(process.waitFor()).as(output).isZero();
        return output;
    }

    private Printed modus(String command, String... args) {
        List<String> line =
                new ArrayList<>(List.of(command, home.resolve(context).toString()));
        line.addAll(List.of(args));
        StringWriter out = new StringWriter();
        StringWriter err = new StringWriter();
        Console console = new Console(InputStream.nullInputStream(), out, new PrintWriter(err), environment, false);
        int exit = Main.run(console, line.toArray(String[]::new));
        assertThat(home.resolve("tmp")).isEmptyDirectory();
        return new Printed(exit, out.toString(), err.toString().replace(home + "/", ""));
    }

    private JsonNode json(String ref, String... args) throws IOException {
        List<String> line = new ArrayList<>(List.of("--since", ref, "--json"));
        line.addAll(args.length == 0 ? List.of("app(X)") : List.of(args));
        Printed printed = modus("status", line.toArray(String[]::new));
        assertThat(printed.exit).as(printed.err).isZero();
        return new ObjectMapper().readTree(printed.out.replace(home + "/", ""));
    }

    /** Returns the status and the reason of each answer. */
    private List<String> since(String ref, String... args) throws IOException {
        List<String> answers = new ArrayList<>();
        for (JsonNode answer : json(ref, args)) {
            answers.add(
                    (answer.get("status").asText() + " " + answer.path("reason").asText()).strip());
        }
        return answers;
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            echo 2 >images/b/f; echo 2 >images/b/g; commit          | changed b/f changed, and 1 more file
            echo 2 >images/b/f; git update-index --assume-unchanged images/b/f | changed b/f changed
            touch images/b/untracked                                | changed b/untracked was added
            echo '*.o' >.gitignore; touch images/b/x.o              | changed b/x.o was added
            echo '**/*.o' >images/.dockerignore; touch images/b/x.o | current
            echo b/g >images/.dockerignore                          | changed b/g was removed
            git config core.fileMode false; chmod +x images/b/f     | changed the mode of b/f changed
            chmod 604 images/b/f                                    | changed the mode of b/f changed
            chmod -R g+w,o-rx .; find . -type d -exec chmod g+s {} + | current
            chmod -R go= .                                          | current
            touch images/b/f; echo '# note' >>images/Modusfile      | current
            """)
    void comparesTheFilesOfOneAnswer(String edit, String expected) throws Exception {
        shell("git tag before; " + edit);
        assertThat(since("before")).containsExactly("current", expected);
    }

    @Test
    void readsTheIncludesAndDataOfThatCommit() throws Exception {
        shell(
                "printf 'name\\nb\\nc\\n' >images/names.csv; mv images/a images/c; sed -i s/os:1/os:2/ shared/base.modus");
        Printed printed = modus("status", "app(X)", "--since", "HEAD");

        assertThat(printed.out.replace(home + "/", "")).isEqualTo("""
                ANSWER    STATUS   WHY
                app("b")  changed  from("unreachable.invalid/os:2") at repo/shared/base.modus:1:9: the base is now unreachable.invalid/os:2
                app("c")  missing  it is new since HEAD
                """);
        assertThat(printed.err).contains("gone since HEAD: app(\"a\")");
    }

    @Test
    void aLinkNeverLeadsToAFileOfToday() throws Exception {
        shell("mv shared real; ln -s \"$PWD/real\" shared; commit; sed -i s/os:1/os:2/ real/base.modus");
        assertThat(since("HEAD")).allMatch(answer -> answer.startsWith("changed the base is now"));
    }

    @Test
    void followsTheLockFileOfThatCommit() throws Exception {
        String lock =
                "printf 'version 1\\nimage unreachable.invalid/os:1 sha256:%%064d\\nend\\n' %d >images/Modusfile.lock";
        shell(lock.formatted(1) + "; commit");
        assertThat(since("HEAD")).containsOnly("current");
        assertThat(since("HEAD~")).containsOnly("changed it is pinned now");
        shell(lock.formatted(2));
        assertThat(since("HEAD")).containsOnly("changed unreachable.invalid/os:1 moved");
    }

    @Test
    void checksOutAsGitWouldAndTouchesNothing() throws Exception {
        shell("""
                git config filter.upper.smudge 'tr a-z A-Z'; git config filter.upper.clean 'tr A-Z a-z'
                git config core.splitIndex true
                printf '#!/bin/sh\\ntouch %s/hooked\\n' "$PWD" >.git/hooks/post-index-change
                printf 'f eol=crlf\\ng filter=upper export-ignore\\n' >.gitattributes
                echo text >images/b/g; touch "$(printf 'images/b/caf\\351')"; commit
                rm images/?/f images/b/g; git checkout -q .; touch images/a/f; chmod +x .git/hooks/post-index-change
                """);
        String everything = "find . -printf '%p %T@ %C@\\n' | sort";
        String before = shell(everything);
        environment.put("GIT_INDEX_FILE", home.resolve("repo/.git/index").toString());

        assertThat(since("HEAD")).containsOnly("current");
        assertThat(since("HEAD~").get(0)).isEqualTo("changed a/f changed");
        assertThat(shell(everything)).isEqualTo(before);
    }

    @Test
    void readsSubmodulesAtTheirEarlierCommits() throws Exception {
        shell("""
                (git init -q ../lib; cd ../lib; echo 1 >l; commit)
                git submodule -q add "$PWD/../lib" images/b/lib; commit
                (cd ../lib; echo 2 >l; commit); git -C images/b/lib pull -q; commit
                git clone -q . ../uninitialised
                git clone -q . ../shallow; cd ../shallow
                git config submodule.images/b/lib.url "file://$PWD/../lib"; git submodule -q update --depth 1
                """);
        assertThat(since("HEAD")).containsExactly("current", "current");
        assertThat(since("HEAD~")).containsExactly("current", "changed b/lib/l changed");
        context = "uninitialised/images";
        assertThat(since("HEAD")).containsExactly("current", "current");
        assertThat(since("HEAD~").get(1))
                .isEqualTo("unknown the submodule images/b/lib cannot be read as it was at HEAD~");
        context = "shallow/images";
        assertThat(since("HEAD~")).doesNotContain("current");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            git rm -rq images                    | missing it is new since HEAD~
            echo name >images/names.csv          | missing it is new since HEAD~
            echo 'app(' >>images/Modusfile       | unknown at HEAD~, repo/images/Modusfile:4:
            git rm -q shared/base.modus          | unknown at HEAD~, repo/images/Modusfile:1:
            git rm -rq images/b                  | unknown at HEAD~, "b" is not in the context repo/images
            echo nonsense >images/Modusfile.lock | unknown at HEAD~, repo/images/Modusfile.lock:1:
            """)
    void aCommitThatCouldNotBeBuiltIsNotCurrent(String damage, String expected) throws Exception {
        shell(damage + "; commit; git revert --no-edit HEAD");
        assertThat(since("HEAD~").get(1)).startsWith(expected);
    }

    @Test
    void whatTheCommitCannotVouchForIsNotCurrent() throws Exception {
        shell("""
                mkdir ../outside
                cat >>images/Modusfile <<'END'
                other("inside") :- base, context("in")::copy(".", "/in").
                other("outside") :- base, context("out")::copy(".", "/out").
                other("tagged") :- base::tag("tagged:1").
                other("uncached") :- base, run("date")::no_cache.
                END
                commit; sed -i s/tagged:1/tagged:2/ images/Modusfile
                """);
        String inside = "--build-context=in=" + home.resolve("repo/shared");
        assertThat(since("HEAD", "other(X)", inside, "--build-context=out=" + home.resolve("outside")))
                .containsExactly(
                        "current",
                        "unknown context(\"out\") is not in the repository",
                        "changed the tag tagged:2 is new",
                        "unknown it has no_cache, so it is always built");
    }

    @Test
    void aDockerfileIsReadFromThatCommit() throws Exception {
        shell(
                "printf 'FROM scratch\\nCOPY f /f\\n' >images/a/Dockerfile; commit; sed -i 's,/f$,/g,' images/a/Dockerfile");
        assertThat(since("HEAD", "dockerfile(\"a\")")).containsExactly("changed the step changed");
    }

    @Test
    void eachQueryOfTheMatrixPlansOneAnswerUnderTheSameTags() throws Exception {
        shell("echo 'pair(X, Y) :- name(Y), app(X).' >>images/Modusfile");
        String template = "-t=app:${ Name }-${V}";
        JsonNode matrix = json(
                "HEAD",
                "(V = \"1\"; V = \"2\"), pair(Name, \"a\")",
                "pair(\"b\", Name), Name = \"b\", V = \"3\"",
                template);

        assertThat(matrix).hasSize(3);
        for (JsonNode entry : matrix) {
            JsonNode images = new ObjectMapper()
                    .readTree(modus("plan", entry.get("query").asText(), template, "--json").out)
                    .get("images");
            assertThat(images).hasSize(1);
            assertThat(images.get(0).get("args")).isEqualTo(entry.get("args"));
            assertThat(images.get(0).get("tags")).isEqualTo(entry.get("tags"));
        }
        assertThat(json("HEAD").findValuesAsText("query")).containsExactly("app(\"a\")", "app(\"b\")");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "nowhere",
                "--all",
                "",
                "HEAD..HEAD",
                "^HEAD",
                "HEAD:images",
                "0000000000000000000000000000000000000000"
            })
    void aRefMustNameOneCommit(String ref) {
        Printed printed = modus("status", "app(X)", "--since=" + ref);
        assertThat(printed.exit).isEqualTo(1);
        assertThat(printed.err).contains("the repository has no commit \"" + ref + "\"");
        assertThat(printed.out).isEmpty();
    }

    @Test
    void otherMistakesAreNamed() throws Exception {
        shell(
                "echo >>images/Modusfile; commit; git clone -q --depth 1 file://$PWD ../shallow; mkdir ../plain; cp -r * ../plain");
        assertThat(modus("status", "app(X)", "--since=HEAD", "--registry").err).contains("does not go with --registry");
        assertThat(modus("status", "app(X)", "--since=HEAD", "--backend=docker").err)
                .contains("does not go with --backend");
        assertThat(modus("status", "app(X)", "--since=HEAD", "--cache-to=inline").exit)
                .isEqualTo(2);
        context = "shallow/images";
        assertThat(modus("status", "app(X)", "--since=HEAD~").err).contains("this is a shallow clone");
        context = "plain/images";
        environment.put("GIT_CEILING_DIRECTORIES", home.toString());
        assertThat(modus("status", "app(X)", "--since=HEAD").err).contains("not a git repository");
    }
}
