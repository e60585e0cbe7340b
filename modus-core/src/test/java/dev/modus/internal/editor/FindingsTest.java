package dev.modus.internal.editor;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;

class FindingsTest extends EditorFixture {
    @Test
    void anIncludedFileIsCheckedAsPartOfEachFileThatIncludesIt() {
        save("a/Modusfile", ":- include(\"../lib/x.rules\").\nmode(\"a\").");
        save("b/prod.Modusfile", ":- include(\"../lib/x.rules\").\nmode(\"b\"). size(\"1\").");
        open("lib/x.rules", "uses(M) :- mode(M), size(_).");

        assertThat(findings())
                .containsExactly(
                        "lib/x.rules:1:21 unknown predicate `size`",
                        "a/Modusfile:1:12 ../lib/x.rules:1: unknown predicate `size`");
    }

    @Test
    void anIncluderThatIsWrittenLaterIsFoundByTheNextSearch() {
        open("lib/x.Modusfile", "p :- q.");
        assertThat(findings()).hasSize(1);

        save("app/Modusfile", ":- include(\"../lib/x.Modusfile\").\nq.");
        workspace.searchAgain();
        assertThat(findings()).isEmpty();
    }

    @Test
    void anOpenFileHidesTheDiskUntilItIsClosed() {
        save("lib.Modusfile", "old(\"1\").");
        open("p(X) :- fresh(X).\n:- include(\"lib.Modusfile\").");
        open("lib.Modusfile", "fresh(\"1\").");
        assertThat(findings()).isEmpty();

        workspace = workspace.without(file);
        assertThat(findings()).containsExactly("Modusfile:1:9 unknown predicate `fresh`");
    }

    @Test
    void aBufferHidesItsFileBehindALinkToo() throws IOException {
        save("real/lib.Modusfile", "old.");
        Files.createSymbolicLink(folder.resolve("link"), Path.of("real"));
        open(":- include(\"link/lib.Modusfile\").\np :- fresh.");
        open("real/lib.Modusfile", "fresh :- p.\nfresh.");

        assertThat(findings()).isEmpty();
    }

    @Test
    void filesThatIncludeEachOtherAreOneProgram() {
        save("b.Modusfile", ":- include(\"Modusfile\").\nb.");
        open(":- include(\"b.Modusfile\").\n:- include(\"Modusfile\").\na :- b.");

        assertThat(workspace.programsOf(file)).hasSize(1);
        assertThat(findings()).isEmpty();
    }

    @Test
    void aHalfWrittenClauseHidesNoOtherErrorAndCausesNone() {
        open("base :- from(\"x\"), run(\napp :- base, rnu(\"make\").\n");

        assertThat(findings())
                .containsExactly(
                        "Modusfile:2:5 expected `,` or `)`, found `:-`", "Modusfile:2:14 unknown predicate `rnu`");
    }

    @Test
    void aHalfWrittenIncludeMakesNoNameUnknown() {
        open(":- include(\"lib\"\napp :- fromTheLibrary.\n");

        assertThat(findings()).singleElement().asString().contains("expected `)`");
    }

    @Test
    void dataFilesAndDockerfilesAreWatchedAndTheirErrorsShowAtTheirNames() {
        save("v.csv", "a,b\n1,2\n");
        save("web/Dockerfile", "FROM scratch\n");
        open(":- facts(v, \"v.csv\").\napp :- v(_, _), dockerfile(\"web\").");
        Findings before = new Findings(workspace);
        assertThat(before.all()).isEmpty();
        assertThat(new Findings(workspace).isSameAs(before)).isTrue();

        save("web/Dockerfile", "FROM scratch\nRNU x\n");
        assertThat(new Findings(workspace).isSameAs(before)).isFalse();
        assertThat(findings())
                .satisfiesExactly(
                        line -> assertThat(line).startsWith("web/Dockerfile:2:1 "),
                        line -> assertThat(line).startsWith("Modusfile:2:28 web/Dockerfile:2: "));

        open("v.csv", "a,b\n1,2\n3,4\n5,6,7\n");
        assertThat(findings())
                .satisfiesExactly(
                        line -> assertThat(line).startsWith("v.csv:4:"),
                        line -> assertThat(line).startsWith("Modusfile:1:13 v.csv:4: "));
    }

    @Test
    void theQuickFindingsLeaveOutOnlyWhatNeedsSolving() {
        open("v(\"1\").\nnever :- v(\"2\").\nsingle(X) :- v(_).");

        assertThat(new Findings(workspace).quick().get(file)).hasSize(1);
        assertThat(findings()).hasSize(2).first().asString().contains("can never hold");
    }

    @Test
    void aProgramKeepsItsSolvedWarningsWhileAnotherIsEditedAndClosed() {
        open("v(\"1\").\nnever :- v(\"2\").");
        Path first = file;
        assertThat(findings()).hasSize(1);

        open("other/Modusfile", "p.");
        assertThat(new Findings(workspace).quick().get(first)).hasSize(1);
        assertThat(new Findings(workspace.without(file)).quick().get(first)).hasSize(1);
    }

    @Test
    void aDeviceIsNotRead() {
        open(":- include(\"/dev/null\").");

        assertThat(findings()).containsExactly("Modusfile:1:12 cannot read /dev/null: not a regular file");
    }
}
