package dev.modus.cli;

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

/** What a program that asks for JSON, and GitHub's runner, get to read. */
class ReadersOfStderrTest {
    private static final ObjectMapper JSON = new ObjectMapper();

    @TempDir
    Path workspace;

    private final Map<String, String> environment = new HashMap<>();
    private Path project;
    private StringWriter out;
    private StringWriter err;

    @BeforeEach
    void runInGitHubActions() throws IOException {
        project = Files.createDirectory(workspace.resolve("a,b:c%"));
        environment.put("HOME", workspace.toString());
        environment.put("MODUS_BACKEND", "embedded");
        environment.put("GITHUB_ACTIONS", "true");
        environment.put("GITHUB_WORKSPACE", workspace.toString());
        environment.put("GITHUB_STEP_SUMMARY", workspace.resolve("summary").toString());
    }

    private int modus(String modusfile, String command, String... rest) throws IOException {
        Files.writeString(project.resolve("Modusfile"), modusfile);
        out = new StringWriter();
        err = new StringWriter();
        List<String> args = new ArrayList<>(List.of(command, project.toString()));
        args.addAll(List.of(rest));
        Console console = new Console(InputStream.nullInputStream(), out, new PrintWriter(err), environment, false);
        return Main.run(console, args.toArray(String[]::new));
    }

    private List<String> commands() {
        return err.toString()
                .lines()
                .filter(line -> line.strip().startsWith("::"))
                .toList();
    }

    private List<JsonNode> events(String type) throws IOException {
        List<JsonNode> events = new ArrayList<>();
        for (String line : err.toString().lines().toList()) {
            JsonNode event = JSON.readTree(line);
            assertThat(event.path("version").asInt()).isEqualTo(1);
            if (event.path("event").asText().equals(type)) {
                events.add(event);
            }
        }
        return events;
    }

    @Test
    void checkAnnotatesInEitherFormat() throws IOException {
        for (String format : List.of("text", "json")) {
            assertThat(modus("\napp :- from(\"x\"), rnu(\"a\").", "check", "--format", format))
                    .isEqualTo(1);

            assertThat(commands())
                    .singleElement()
                    .asString()
                    .startsWith("::error file=a%2Cb%3Ac%25/Modusfile,line=2,col=19,endColumn=")
                    .contains("%0Ahelp: ");
        }
        assertThat(JSON.readTree(out.toString())).hasSize(1);
    }

    @Test
    void aDockerfilesLinesAreAnnotatedAndAFileElsewhereIsNamed() throws IOException {
        Files.writeString(Files.createDirectory(project.resolve("sub")).resolve("Dockerfile"), "FROM scratch\nRNU x\n");
        modus("app :- dockerfile(\"sub\").", "plan", "app");
        assertThat(commands()).singleElement().asString().startsWith("::error file=a%2Cb%3Ac%25/sub/Dockerfile,line=2");

        environment.put(
                "GITHUB_WORKSPACE",
                Files.createDirectory(workspace.resolve("other")).toString());
        modus("app :- dockerfile(\"sub\").", "plan", "app");
        assertThat(commands())
                .singleElement()
                .asString()
                .startsWith("::error::")
                .contains("sub/Dockerfile:2:");

        environment.remove("GITHUB_ACTIONS");
        modus("app :- dockerfile(\"sub\").", "plan", "app");
        assertThat(commands()).isEmpty();
    }

    @Test
    void theSummaryShowsUsersTextAsText() throws IOException {
        Path summary = Files.writeString(workspace.resolve("summary"), "earlier");

        int exit = modus("""
                app("a|<b>`*@me") :- from("scratch"), write("/a", "a").
                app("https://me:hunter2@example.com") :- from("scratch"), copy("missing", "/").
                """, "build", "app(X)", "--keep-going", "--json");

        assertThat(exit).isEqualTo(1);
        assertThat(JSON.readTree(out.toString())).hasSize(1);
        assertThat(commands().get(0)).contains("Modusfile,line=2,");
        List<String> lines = Files.readAllLines(summary);
        assertThat(lines).startsWith("earlier", "### Modus: 2 images");
        assertThat(lines.get(5)).contains("**failed** at", "missing");
        assertThat(lines.get(6)).startsWith("| <code>app(\"a&#124;&#60;b&#62;&#96;&#42;&#64;me\")</code> | built |");
        assertThat(lines + err.toString()).doesNotContain("hunter2");
    }

    @Test
    void theSummaryTellsSkippedAnswersFromBuiltOnes() throws IOException {
        String modusfile = "app(X) :- (X = \"a\"; X = \"b\"), from(\"scratch\"), write(\"/which\", X).";
        assertThat(modus(modusfile, "build", "app(\"a\")", "--changed")).isZero();
        Path summary = Files.writeString(workspace.resolve("summary"), "");

        assertThat(modus(modusfile, "build", "app(X)", "--changed")).isZero();

        assertThat(Files.readString(summary))
                .contains("| <code>app(\"a\")</code> | unchanged |", "| <code>app(\"b\")</code> | built |");
    }

    @Test
    void aFullSummaryIsNotOverfilledAndAnUnwritableOneIsOnlyAWarning() throws IOException {
        Path summary = Files.writeString(workspace.resolve("summary"), "x".repeat(1_000_000));
        modus("app :- from(\"scratch\").", "build", "app");
        assertThat(Files.readString(summary).substring(1_000_000))
                .contains("no room for 1 more")
                .doesNotContain("<code>");

        environment.put("GITHUB_STEP_SUMMARY", workspace.toString());
        assertThat(modus("app :- from(\"scratch\").", "build", "app")).isZero();
        assertThat(commands()).singleElement().asString().startsWith("::warning::cannot write the job summary");
    }

    @Test
    void withJsonProgressEveryLineIsAnEvent() throws IOException {
        String modusfile = "app :- from(\"scratch\"), write(\"/a\", \"##[error]\").";
        assertThat(modus(modusfile, "build", "app", "--progress=json", "--json", "--custom-buildkit-frontend=x"))
                .isZero();
        assertThat(events("diagnostic").get(0).path("severity").asText()).isEqualTo("notice");
        assertThat(events("started"))
                .anyMatch(event -> event.path("name").asText().contains("##[error]"));
        assertThat(events("end").get(0).path("done").asInt()).isEqualTo(1);
        assertThat(err.toString()).doesNotContain("##[");

        assertThat(modus("app :- .", "build", "app", "--progress", "json", "--debug"))
                .isEqualTo(1);
        assertThat(events("diagnostic").get(0).path("line").asInt()).isEqualTo(1);
        assertThat(events("message"))
                .anyMatch(event -> event.path("text").asText().startsWith("\tat dev.modus"));

        assertThat(modus(modusfile, "build", "--no-such-option", "--progress", "JSON"))
                .isEqualTo(2);
        assertThat(events("diagnostic").get(0).path("message").asText()).contains("--no-such-option");
    }
}
