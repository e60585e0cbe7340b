package dev.modus.e2e;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

/** {@code modus lsp} as a process: under a real editor, and with messages that Neovim never sends. */
class LanguageServerIT {
    private static final String INITIALIZE = request(1, "initialize", "{\"capabilities\": {}}");
    private static final String EXIT = message("\"method\": \"exit\"");

    @Test
    void neovimWorksWithTheLinesOfTheManual() {
        Project project = Project.of("\uFEFF" + """
                        :- include("lib é/my rules.Modusfile").
                        mode("debug").
                        mode("release").
                        app(M) :- "😀" != M, base(M), run(f"😀 ${M}").
                        """.replace("\n", "\r\n")).file("lib é/my rules.Modusfile", """
                        # The base.
                        base(M) :- mode(M), from("alpine"), run("😀é"), rnu("make").
                        """);
        String manual = Io.get(() -> Files.readString(Checkout.ROOT.resolve("docs/editors.md")));
        Path init = project.outside("init.lua");
        Io.run(() -> Files.writeString(init, manual.split("```lua", -1)[1].split("```", -1)[0]));

        Result session = project.shell("PATH=${0%/*}:$PATH nvim --headless -n -i NONE -u \"$1\" -c \"luafile $2\"")
                .args(
                        init,
                        Path.of("src/test/resources/dev/modus/e2e/neovim-session.lua")
                                .toAbsolutePath())
                .env("XDG_CONFIG_HOME", project.outside("config"))
                .env("XDG_STATE_HOME", project.outside("state"))
                .needing("nvim")
                .succeeds();

        assertThat(session.out()).endsWith("a change on the disk\n");
        assertThat(project.read("Modusfile"))
                .startsWith("\uFEFF:- include")
                .endsWith("start(Mode), run(f\"😀 ${Mode}\").\r\nnext :- mode(\"release\").\r\n");
    }

    @Test
    void stdoutHoldsOnlyAnswersAndTheLifeCycleIsKept() {
        Project project = Project.of("");
        String document = "\"textDocument\": {\"uri\": \"untitled:new [1]\"";
        String atMark = "{" + document + "}, \"position\": {\"line\": 0, \"character\": 1}, \"newName\": \"n\"}";
        Result result = project.modus("lsp", "--stdio", "--debug")
                .stdin(request(0, "textDocument/hover", atMark)
                        + INITIALIZE
                        + frame("{not JSON")
                        + message("\"method\": \"textDocument/didOpen\", \"params\": {" + document
                                + ", \"version\": 1, \"text\": \"\uFEFFa(\\\"é\\\").\\r\\nb:-a(_).\\r\\n\"}}")
                        + request(2, "textDocument/rename", atMark)
                        + request(3, "textDocument/formatting", "{" + document + "}}")
                        + request(4, "textDocument/documentSymbol", "{" + document + "}}")
                        + request(5, "no/such", "{}")
                        + request(6, "shutdown", "null")
                        + request(7, "textDocument/hover", atMark)
                        + EXIT)
                .succeeds();

        Map<Integer, JsonNode> answers = answers(result.out());
        assertThat(answers.get(0).at("/error/code").asInt()).isEqualTo(-32002);
        assertThat(answers.get(2).at("/result/changes/untitled:new [1]").findValuesAsText("character"))
                .containsExactly("1", "2", "3", "4");
        assertThat(answers.get(3).at("/result/0/newText").asText()).isEqualTo("b :- a(_).\r\n");
        assertThat(answers.get(4).at("/result/1/location/range/start/line").asInt())
                .isEqualTo(1);
        assertThat(answers.get(5).at("/error/code").asInt()).isEqualTo(-32601);
        assertThat(answers.get(6).get("result").isNull()).isTrue();
        assertThat(answers.get(7).at("/error/code").asInt()).isEqualTo(-32600);
        assertThat(result.err()).contains("textDocument/rename");
    }

    @Test
    void anEndWithoutShutdownIsAFault() {
        Project project = Project.of("");

        assertThat(answers(project.modus("lsp").stdin(INITIALIZE + EXIT).fails().out()))
                .containsKey(1);
        assertThat(project.modus("lsp").fails().out()).isEmpty();
    }

    /** The help sets up every command, and ArchitectureTest shows that no other command calls the server. */
    @Test
    void noOtherCommandLoadsLsp4j() {
        Project project = Project.of("app :- from(\"scratch\"), copy(\"Modusfile\", \"/\").");

        for (String command : List.of("--help", "check .", "build . app", "lsp")) {
            Path log = project.outside("classes-" + command.split(" ", -1)[0]);
            project.modus(List.of(command.split(" ", -1)))
                    .env("MODUS_JAVA_OPTS", "-XX:TieredStopAtLevel=1 -Xlog:class+load:file=" + log)
                    .run()
                    .exits(command.equals("lsp") ? 1 : 0);

            assertThat(Io.get(() -> Files.readString(log)).contains("org.eclipse.lsp4j"))
                    .as(command)
                    .isEqualTo(command.equals("lsp"));
        }
    }

    private static String request(int id, String method, String params) {
        return message("\"id\": " + id + ", \"method\": \"" + method + "\", \"params\": " + params);
    }

    private static String message(String fields) {
        return frame("{\"jsonrpc\": \"2.0\", " + fields + "}");
    }

    private static String frame(String body) {
        return "Content-Length: " + body.getBytes(UTF_8).length + "\r\n\r\n" + body;
    }

    /** The responses by id. It fails if any byte lies outside a message. */
    private static Map<Integer, JsonNode> answers(String out) {
        byte[] bytes = out.getBytes(UTF_8);
        Matcher header = Pattern.compile("Content-Length: (\\d+)\r\n\r\n").matcher(new String(bytes, ISO_8859_1));
        Map<Integer, JsonNode> answers = new HashMap<>();
        for (int next = 0; next < bytes.length; ) {
            assertThat(header.region(next, bytes.length).lookingAt()).as(out).isTrue();
            int length = Integer.parseInt(header.group(1));
            JsonNode message = Io.get(() -> Result.JSON.readTree(bytes, header.end(), length));
            if (message.hasNonNull("id")) {
                answers.put(message.get("id").asInt(), message);
            }
            next = header.end() + length;
        }
        return answers;
    }
}
