package dev.modus;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import dev.modus.source.ModusException;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Files as people, editors and spreadsheets save them mean what the clean file means. */
class SavedFilesTest {
    private static final String TABLE = "version,note\n3.10,\"old, größer\"\n3.13,new\n";
    private static final String FACTS = "r(\"3.10\", \"old, größer\").\nr(\"3.13\", \"new\").\n";
    private static final String COLUMNS = ", [\"version\", \"note\"]";
    private static final String MARK = "\uFEFF";

    @TempDir
    Path folder;

    private Program load(String name, byte[] content, String columns) throws IOException {
        Files.write(folder.resolve(name), content);
        return Program.load(
                Files.writeString(folder.resolve("Modusfile"), ":- facts(r, \"" + name + "\"" + columns + ")."));
    }

    private Program load(String name, String content, String columns) throws IOException {
        return load(name, content.getBytes(UTF_8), columns);
    }

    static Stream<Arguments> encodings() {
        return Stream.of(
                arguments(UTF_8, MARK, "\n"),
                arguments(UTF_8, "", "\r\n"),
                arguments(UTF_8, "", "\r"),
                arguments(UTF_16LE, MARK, "\r\n"),
                arguments(UTF_16BE, MARK, "\n"),
                arguments(UTF_16LE, "", "\n"),
                arguments(UTF_16BE, "", "\n"),
                arguments(Charset.forName("UTF-32LE"), MARK, "\n"),
                arguments(Charset.forName("UTF-32LE"), "", "\n"),
                arguments(Charset.forName("UTF-32BE"), "", "\n"),
                arguments(Charset.forName("windows-1252"), "", "\r\n"));
    }

    @ParameterizedTest
    @MethodSource("encodings")
    void everyKindOfFileIsDecoded(Charset charset, String mark, String lineEnd) throws IOException {
        Program table = load("r.csv", (mark + TABLE.replace("\n", lineEnd)).getBytes(charset), COLUMNS);
        assertThat(table).hasToString(FACTS);
        assertThat(table.notices()).hasSize(charset.name().equals("windows-1252") ? 1 : 0);
        assertThat(load("r.yaml", (mark + "a:" + lineEnd + " - ß").getBytes(charset), ""))
                .hasToString("r(\"a\", \"0\", \"ß\").\n");
        assertThat(load("r.json", (mark + "{\"ß\":" + lineEnd + "1.0}").getBytes(charset), ""))
                .hasToString("r(\"ß\", \"1.0\").\n");
        Path modusfile = Files.write(
                folder.resolve("Modusfile"), (mark + "p(\"ä\nb \\\n c\").".replace("\n", lineEnd)).getBytes(charset));
        assertThat(Program.load(modusfile)).hasToString("p(\"ä\\nb c\").\n");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "version;note\n3.10;old, größer\n3.13;new",
                "version\tnote\n3.10\told, größer\n3.13\tnew\n",
                "sep=|\nversion|note\n3.10|old, größer\n3.13|new\n",
                "Releases\n\nversion,note\n3.10,\"old, größer\"\n3.13,new\n",
                "Releases, all of them;\n;\nversion;note\n3.10;old, größer\n3.13;new\n",
                "\nversion,note\n\n3.10,\"old, größer\"\n,\n  \n3.13,new\n\n",
                " VERSION ,Note\u00A0\n3.10,\"old, größer\"\n3.13,new\n",
                ",version,note,\n,3.10,\"old, größer\",\n,3.13,new,\n",
                "Releases, March 2024\n\nversion,note\n3.10,\"old, größer\"\n3.13,new\n",
                "Exported:,today,\n,,\n,version,note\n,3.10,\"old, größer\"\n,3.13,new\n",
                "Version,\n,\nversion,note\n3.10,\"old, größer\"\n3.13,new\n",
                "\"Big\" releases\nversion,note\n3.10,\"old, größer\"\n3.13,new\n",
                "version, note\n3.10,\"old, größer\"\n3.13, \"new\"\n",
                "version, note\n3.10, \"old, größer\"\n3.13, new\n",
                "version,note\n3.10,\"old, größer\"\nversion,note\n3.13,new\n"
            })
    void aTableIsFoundInEachLayout(String saved) throws IOException {
        assertThat(load("r.csv", saved, COLUMNS)).hasToString(FACTS);
        assertThat(load("r.csv", saved, "")).hasToString(FACTS);
    }

    @Test
    void cellsStayAsTyped() throws IOException {
        assertThat(load("r.tsv", "a\tb\n 007\t\"x\ny\"\n1,5\t\n", ""))
                .hasToString("r(\" 007\", \"x\\ny\").\nr(\"1,5\", \"\").\n");
        assertThat(load("r.csv", "command\nmake; make install\nls\n", ""))
                .hasToString("r(\"make; make install\").\nr(\"ls\").\n");
    }

    @Test
    void aGuessAtTheHeaderIsNeverSilent() throws IOException {
        for (String saved : List.of("Our versions\n\nversion\n1\n2\n", "version\n\n1\n2\n")) {
            Program program = load("r.csv", saved, "");
            assertThat(program).hasToString("r(\"1\").\nr(\"2\").\n");
            assertThat(program.notices())
                    .singleElement()
                    .satisfies(notice -> assertThat(notice.span().text()).isEqualTo("version"));
        }
        assertThat(load("r.csv", ",version\n0,3.10\n", "")).hasToString("r(\"0\", \"3.10\").\n");
        assertThat(load("r.tsv", "a\tb\n\"$CC\" -o x\t1\n", "")).hasToString("r(\"\\\"$CC\\\" -o x\", \"1\").\n");
    }

    @Test
    void yamlFollowsAliasesAndMergeKeys() throws IOException {
        String yaml = "a: &base {x: 1.10, y: no, z: ~}\nb:\n  <<: *base\n  y: 'null'\n";
        assertThat(load("r.yml", yaml, "").clauses().stream().map(Clause::toString))
                .containsExactly(
                        "r(\"a\", \"x\", \"1.10\").",
                        "r(\"a\", \"y\", \"no\").",
                        "r(\"b\", \"y\", \"null\").",
                        "r(\"b\", \"x\", \"1.10\").");
    }

    @Test
    void dataWithoutFactsStillDefinesItsPredicate() throws IOException {
        assertThat(load("r.csv", "a,b\n", "").query("r(A, B)").first()).isEmpty();
        assertThat(load("r.json", "{\"a\": \"b\"}", "")
                        .query("r(A, B, C)")
                        .whyNot()
                        .orElseThrow()
                        .toString())
                .contains("no fact with 3");
    }

    static Stream<Arguments> faults() {
        return Stream.of(
                arguments("r.csv", "version,note\n1,a,b\n", COLUMNS, List.of("r.csv:2:", "3 cells")),
                arguments("r.csv", "version,note\n1,a\n2\n", COLUMNS, List.of("r.csv:3:", "1 cell")),
                arguments("r.csv", "version,note\n1,a\n2,\"b\n3,c\n", COLUMNS, List.of("r.csv:3:", "quoted")),
                arguments(
                        "r.csv",
                        "version,notes\n1,a\n",
                        COLUMNS,
                        List.of("Modusfile:1:", "no column \"note\"", "notes")),
                arguments("r.csv", "version,note,Note\n1,a,b\n", COLUMNS, List.of("r.csv:1:", "two columns")),
                arguments("r.csv", "a,b;c\n1,2;3\n", "", List.of("r.csv:1:", "could separate")),
                arguments("r.csv", "", "", List.of("r.csv:1:", "empty")),
                arguments("r.csv", "PK\u0003\u0004", "", List.of("workbook")),
                arguments("r.json", "{\"a\": 1,\n \"a\": 2}", "", List.of("r.json:2:", "Duplicate")),
                arguments("r.json", "{\"a\":\n [1,", "", List.of("r.json:2:", "not valid JSON")),
                arguments("r.json", "{}\n{}", "", List.of("r.json:2:", "second")),
                arguments("r.json", "[".repeat(600), "", List.of("500 levels")),
                arguments("r.json", "{}", COLUMNS, List.of("Modusfile:1:", "only CSV")),
                arguments("r.yaml", "a: 1\na: 2\n", "", List.of("r.yaml:2:", "twice")),
                arguments("r.yaml", "a: 1\n---\nb: 2\n", "", List.of("r.yaml:3:", "second")),
                arguments("r.yaml", "a: &a [*a]", "", List.of("500 levels")),
                arguments("r.yaml", "a:\n\t- b\n", "", List.of("r.yaml:2:", "not valid YAML")),
                arguments("r.toml", "", "", List.of("Modusfile:1:", "format")));
    }

    @ParameterizedTest
    @MethodSource("faults")
    void whatCannotBeReadForCertainIsRefused(String name, String content, String columns, List<String> words) {
        assertThatExceptionOfType(ModusException.class)
                .isThrownBy(() -> load(name, content, columns))
                .withMessageContainingAll(words.toArray(String[]::new));
    }

    @Test
    void aFileReachedByTwoPathsIsIncludedOnce() throws IOException {
        Files.writeString(
                Files.createDirectory(folder.resolve("lib")).resolve("a"), ":- include(\"../Modusfile\"). p.");
        Files.createSymbolicLink(folder.resolve("link"), folder.resolve("lib"));
        Path modusfile =
                Files.writeString(folder.resolve("Modusfile"), ":- include(\"lib/a\"). :- include(\"link/a\"). q.");
        assertThat(Program.load(modusfile)).hasToString("p.\nq.\n");
    }
}
