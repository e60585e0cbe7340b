package dev.modus.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** No command shows the login of a URL, however the URL gets into the program. */
class UrlCredentialsTest {
    private static final String URL = "https://me:hun'ter2@example.com/a";

    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            0 | plan DIR app(X) --set given=URL/set
            0 | plan DIR app(X) --set given=URL/set --json
            0 | plan DIR app(X) --graph
            0 | proof DIR app(X) --set given=URL/set --explain
            0 | proof DIR app(X) --graph
            0 | query DIR url(X)
            1 | plan DIR app("URL/other")
            1 | plan DIR app(X) -t same
            1 | plan DIR wrong
            1 | plan DIR long
            1 | check DIR -f DIR/broken
            1 | check DIR -f DIR/broken --format json
            2 | plan DIR app(X) --set URL
            2 | plan DIR app(X) --platform URL
            0 | transpile DIR app(X) -o DIR/Dockerfile --bake DIR/bake.json
            """)
    void masksTheLogin(int exit, String command) throws IOException {
        Files.writeString(folder.resolve("Modusfile"), """
                :- param(given, "URL/default").
                url("URL").
                url(U) :- given(U).
                url(U) :- N = "b", U = f"URL/${N}".
                app(U) :- url(U), download(U), from("alpine")::copy("/", "/"), run(f"curl ${U}").
                wrong :- git("URL", "no ref").
                long :- git("https://example.com/PADDING", "no ref"), run("URL URL URL URL").
                """.replace("URL", URL).replace("PADDING", "a".repeat(89)));
        Files.writeString(
                folder.resolve("broken"), "app :- download(\"https://me:hun\\qter2@example.com/a\") \"" + URL + "\".");
        StringWriter both = new StringWriter();
        Console console = new Console(InputStream.nullInputStream(), both, new PrintWriter(both), Map.of(), false);

        int actual = Main.run(
                console,
                command.replace("URL", URL).replace("DIR", folder.toString()).split(" "));

        assertThat(actual).as(both.toString()).isEqualTo(exit);
        if (command.startsWith("transpile")) {
            both.write(Files.readString(folder.resolve("bake.json")));
        }
        assertThat(both.toString()).isNotEmpty().doesNotContain("hun", "ter2");
    }

    @Test
    void givesTheWholeUrlToAProgramThatQueriesIt() throws IOException {
        Files.writeString(folder.resolve("Modusfile"), "url(\"" + URL + "\").");
        StringWriter both = new StringWriter();
        Console console = new Console(InputStream.nullInputStream(), both, new PrintWriter(both), Map.of(), false);

        Main.run(console, "query", folder.toString(), "url(X)", "--json");

        assertThat(both.toString()).isEqualTo("[{\"X\": \"" + URL + "\"}]\n");
    }
}
