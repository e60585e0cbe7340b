package dev.modus.internal.editor;

import static org.assertj.core.api.Assertions.assertThat;

import dev.modus.source.Span;
import java.util.List;
import org.junit.jupiter.api.Test;

class NavigationTest extends EditorFixture {
    private List<String> definition(String text) {
        open(text);
        return places(Navigation.definition(workspace, file, cursor));
    }

    @Test
    void aCallLeadsToEachHeadOfItsArityOrElseToAllOfItsName() {
        save("lib", "v(\"1\").\nv(\"1\", \"2\").\nv(\"3\").");

        assertThat(definition(":- include(\"lib\").\np :- |v(_).")).containsExactly("lib:1:1", "lib:3:1");
        assertThat(definition(":- include(\"lib\").\np :- |v(")).hasSize(3);
    }

    @Test
    void aTableDefinesOnlyTheArityOfItsColumns() {
        save("t.csv", "a,b\n1,2\n");

        assertThat(definition(":- facts(tag, \"t.csv\").\np :- |tag(_, _).")).containsExactly("Modusfile:1:10");
        assertThat(definition(":- facts(tag, \"t.csv\").\np :- |tag(\"x\").")).isEmpty();
    }

    @Test
    void aVariableLeadsToItsFirstUseAndAPathToItsFile() {
        save("web/Other", "FROM scratch");

        assertThat(definition("q(V).\np(V) :- run(f\"${|V}\").")).containsExactly("Modusfile:2:3");
        assertThat(definition("p :- dockerfile(\"w|eb\", [\"--file=Other\"]).")).containsExactly("web/Other:1:1");
        assertThat(definition(":- include(\"web/|Other\").")).containsExactly("web/Other:1:1");
    }

    @Test
    void referencesSpreadThroughSharedFilesAndNoFurther() {
        save("lib.Modusfile", "base :- from(\"x\").");
        save("b/Modusfile", ":- include(\"../lib.Modusfile\").\nb :- base.");
        save("unrelated/Modusfile", "base. c :- base.");
        open("a/Modusfile", ":- include(\"../lib.Modusfile\").\na(base) :- |base, run(base");

        assertThat(places(Navigation.references(workspace, file, cursor, true)))
                .containsExactlyInAnyOrder("a/Modusfile:2:12", "lib.Modusfile:1:1", "b/Modusfile:2:6");
        assertThat(Navigation.references(workspace, file, cursor, false)).hasSize(2);
    }

    @Test
    void neighbouringClausesOfAPredicateShareAHeading() {
        open(":- param(go).\nv(\"1\").\nv(\"2\").\nS::op :- S.\nv(\"3\").\n:- test(\"it works\", v(_)).");

        assertThat(Navigation.headings(workspace, file).stream()
                        .map(each -> each.title() + " " + each.span().line()))
                .containsExactly("go/1 1", "v/1 2", "::op/0 4", "v/1 5", "test \"it works\" 6");
    }

    @Test
    void formattingReplacesOnlyTheLinesThatChange() {
        open("a.\nb:-a.\nc.\n");
        Reformatting change = Reformatting.of(workspace, file).orElseThrow();
        Span replaced = change.replaced();
        assertThat(replaced.text()).isEqualTo("b:-a.\n");
        assertThat(change.text()).isEqualTo("b :- a.\n");

        open("b:-a(");
        assertThat(Reformatting.of(workspace, file)).isEmpty();
    }
}
