package dev.modus.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Arrays;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The commands that need no builder: what goes to which stream, and with which exit code. */
class LanguageCommandsTest {
    private record Outcome(int exit, String out, String err) {}

    @TempDir
    Path folder;

    @BeforeEach
    void writeModusfile() throws IOException {
        write("""
                mode("debug").
                mode("release").
                app(M) :- mode(M), from("alpine"), run(M).
                :- test("has debug", app("debug")).
                """);
    }

    private Path write(String text) throws IOException {
        return Files.writeString(folder.resolve("Modusfile"), text);
    }

    /** {@code @} in an argument stands for the folder. */
    private Outcome modus(String input, String... args) {
        StringWriter out = new StringWriter();
        StringWriter err = new StringWriter();
        Console console = new Console(
                new ByteArrayInputStream(input.getBytes(UTF_8)), out, new PrintWriter(err), Map.of(), false);
        int exit = Main.run(
                console,
                Arrays.stream(args)
                        .map(arg -> arg.replace("@", folder.toString()))
                        .toArray(String[]::new));
        return new Outcome(exit, out.toString(), err.toString());
    }

    @Test
    void anImportWarnsOfTheDockerfilesOwnIgnoreFile() throws IOException {
        Files.writeString(folder.resolve("Dockerfile"), "FROM scratch\nCOPY . /\n");
        assertThat(modus("", "import", "@").err()).isEmpty();
        Files.writeString(folder.resolve("Dockerfile.dockerignore"), "secret\n");
        assertThat(modus("", "import", "@").err()).contains("warning", "Dockerfile.dockerignore");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            plan @ app(X)                      | 0 | tagged localhost/app:debug |
            plan @ app(X) -t img:${X}          | 0 | tagged img:release         |
            plan @ app(X) -t img               | 1 |                            | two images
            plan @ mode(X)                     | 1 |                            | holds no image
            plan @ app("relase")               | 1 |                            | known: "debug", "release"
            plan @/nowhere app(X)              | 1 |                            | does not exist
            plan @ app(X) -f @/other           | 1 |                            | no such file
            plan @ app(X) --max-steps 2        | 1 |                            | raise --max-steps
            plan @ app(X) --max-steps 0        | 2 |                            | at least 1
            plan @ app(X) --json --graph       | 2 |                            | choose one
            plan @ app(X) --jsno               | 2 |                            | did you mean `--json`
            plan @ app(X, Y)                   | 2 |                            | single quotes
            plan @ app(X) --platform linux     | 2 |                            | linux/amd64
            plan @                             | 2 |                            | QUERY
            paln @ app(X)                      | 2 |                            | did you mean `plan`
            proof @ mode(X)                    | 0 | mode("release")            |
            proof @ app(X) --compact           | 0 | └── run("debug")           |
            proof @ app("x") -e                | 1 | fail mode("x")             | no answer
            proof @ app(X) -g -e               | 0 | digraph proof              | call app(X)
            query @ app(X) --json              | 0 | [{"X": "debug"}, {"X": "release"}] |
            query @ mode("debug")              | 0 | true                       |
            query @ mode("x") --json           | 1 | []                         | no answer
            check @ -v                         | 0 | app: image                 | No problems
            test @                             | 0 | 1 passed, 0 failed         |
            fmt --check @                      | 0 |                            |
            transpile @/Modusfile app(X)       | 0 | FROM alpine AS app-debug   |
            transpile @ app(X) -t a            | 2 |                            | needs --bake
            transpile @ app(X) -o @/Modusfile  | 2 |                            | overwrite
            transpile @ app(X) -o @/no/file    | 1 |                            | cannot write
            """)
    void resultsGoToStdoutAndMessagesToStderr(String line, int exit, String out, String err) {
        Outcome outcome = modus("", line.split(" ", -1));
        assertThat(outcome.exit).as("%s", outcome).isEqualTo(exit);
        assertHolds(outcome.out, out);
        assertHolds(outcome.err, err);
        assertThat(outcome.err).doesNotContain("\tat ");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            plan @                          | 0 | tagged localhost/docs:latest |
            plan @ --set go=2 --set go=a=b  | 0 | run("a=b")                   |
            plan @ docs app(X)              | 0 | tagged localhost/app:1       |
            plan @ docs app("0")            | 1 |                              | no answer to app("0")
            plan @ --set go=                | 0 | run("")                      |
            plan @ docs --set arg=          | 0 | tagged localhost/docs:latest | same as not setting it
            plan @ --set og=2               | 1 |                              | unknown parameter `og`
            plan @ --set go                 | 2 |                              | NAME=VALUE
            proof @ --compact               | 0 | prepend_path("/d")           |
            query @ go(V) --set go=2        | 0 | V = "2"                      |
            transpile @                     | 0 | FROM alpine AS docs          |
            """)
    void parametersDefaultsAndSeveralQueries(String line, int exit, String out, String err) throws IOException {
        write("""
                :- param(go, "1").
                :- param(arg, "").
                :- default(app(_)).
                :- default(docs).
                app(V) :- go(V), from("alpine"), run(V).
                docs :- from("alpine"), prepend_path("/d").
                """);
        resultsGoToStdoutAndMessagesToStderr(line, exit, out, err);
    }

    private static void assertHolds(String stream, String part) {
        if (part == null) {
            assertThat(stream).isEmpty();
        } else {
            assertThat(stream).contains(part);
        }
    }

    @Test
    void debugShowsTheStackTrace() {
        assertThat(modus("", "plan", "@", "nope", "--debug").err).contains("\tat dev.modus");
    }

    @Test
    void theModusfileCanComeFromStdin() {
        assertThat(modus("p(\"1\").", "query", "@", "p(X)", "-f", "-").out).isEqualTo("X = \"1\"\n");
    }

    @Test
    void checkPrintsItsFindingsAsJson() throws IOException {
        write("a(Once) :- from(\"x\"),\n  rnu(\"é\").");
        Outcome outcome = modus("", "check", "@", "--format", "json");
        JsonNode findings = new ObjectMapper().readTree(outcome.out);
        assertThat(outcome.exit).isEqualTo(1);
        assertThat(findings.findValuesAsText("severity")).containsExactly("warning", "error");
        assertThat(findings.get(1).toString())
                .contains("\"line\":2,\"column\":3,\"end_line\":2,\"end_column\":11", "`run`");
    }

    @Test
    void everyTestRunsAndEachFailureIsExplained() throws IOException {
        write("v(\"1\"). :- test(\"fails\", v(\"2\")). :- test(\"breaks\", w). :- test(\"holds\", !v(\"2\")).");
        Outcome outcome = modus("", "test", "@");
        assertThat(outcome.exit).isEqualTo(1);
        assertThat(outcome.out).contains("FAIL  fails", "FAIL  breaks", "ok    holds", "1 passed, 2 failed");
        assertThat(outcome.err).contains("known: \"1\"", "unknown predicate `w`");
    }

    @Test
    void fmtRewritesInPlaceOnlyWhenAsked() throws IOException {
        Path file = Files.setPosixFilePermissions(write("a:-b,c.#why\n"), PosixFilePermissions.fromString("rw-r-----"));
        assertThat(modus("", "fmt", "--check", "@").exit).isEqualTo(1);
        assertThat(file).hasContent("a:-b,c.#why\n");
        assertThat(modus("", "fmt", "@").exit).isZero();
        assertThat(file).hasContent("a :- b, c.  #why\n");
        assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(file)))
                .isEqualTo("rw-r-----");
        assertThat(modus("a .", "fmt", "-").out).isEqualTo("a.\n");
    }

    @Test
    void fmtLeavesABrokenFileAlone() throws IOException {
        Path file = write("a:-b.  c(");
        assertThat(modus("", "fmt", "@").exit).isEqualTo(1);
        assertThat(file).hasContent("a:-b.  c(");
    }

    @Test
    void theReplReadsLinesFromAPipeAndOutlivesErrors() {
        Outcome outcome = modus("oops(\nmode(X)\n:list app\n:quit\nmode(Y)\n", "repl", "@");
        assertThat(outcome.out)
                .isEqualTo("X = \"debug\"\nX = \"release\"\napp(M) :- mode(M), from(\"alpine\"), run(M).\n");
        assertThat(outcome.err).contains("query:1:");
    }

    @Test
    void theReplReadsATextBlockToItsEnd() {
        Outcome outcome =
                modus("X = \"\"\"\n  a\n  :quit\n  \"\"\", Y = \"\"\"\n  b\"\"\"\nZ = \"\"\"\nopen", "repl", "@");
        assertThat(outcome.out).isEqualTo("X = \"a\\n:quit\\n\", Y = \"b\"\n");
        assertThat(outcome.err).contains("query:1:", "text block");
    }

    @Test
    void controlCharactersNeverReachTheTerminal() throws IOException {
        write("p(\"\u001b[2J\"). a :- p(X), from(\"x\"), run(X), p(\"\u001b\").");
        assertThat(modus("", "query", "@", "p(X)").out).isEqualTo("X = \"\\x1b[2J\"\n");
        assertThat(modus("", "proof", "@", "a", "-e").toString())
                .contains("\\x1b")
                .doesNotContain("\u001b");
    }
}
