package dev.modus.internal.editor;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.modus.source.ModusException;
import dev.modus.source.Span;
import java.util.Comparator;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RenamingTest extends EditorFixture {
    private List<Span> rename(String name) {
        return new Renaming(workspace, file, cursor).to(name);
    }

    @ParameterizedTest
    @CsvSource(delimiterString = " => ", textBlock = """
            p(|V) :- run(f"${V} ${ V } \\${V} $V"), run("${V}"). q(V). => p(n) :- run(f"${n} ${ n } \\${V} $V"), run("${V}"). q(V).
            p(|v) :- v, v = "1", r::each([v]). v.                      => p(n) :- v, n = "1", r::each([n]). v.
            |v("1"). v("1", "2"). p(v) :- v(v), !v("v").               => n("1"). v("1", "2"). p(v) :- n(v), !n("v").
            S::|op :- S. op. p :- op::op.                              => S::n :- S. op. p :- op::n.
            S::op(S) :- |S, run(S). S.                                 => n::op(S) :- n, run(S). S.
            |S. S::op :- S. p :- S::op.                                => n. S::op :- S. p :- n::op.
            :- param(|go). :- default(go(_)). :- test("go", go(_)).    => :- param(n). :- default(n(_)). :- test("go", n(_)).
            :- facts(d, "d.json"). p :- |d(_, _), d(_, _, _).          => :- facts(n, "d.json"). p :- n(_, _), n(_, _, _).
            |tag("x"). p :- tag(_), from("x")::tag("y").               => n("x"). p :- n(_), from("x")::tag("y").
            """)
    void renames(String before, String after) {
        save("d.json", "{\"a\": \"1\", \"b\": [\"2\"]}");
        open(before);
        StringBuilder text = new StringBuilder(before.replace("|", ""));
        rename("n").stream()
                .sorted(Comparator.comparing(Span::start).reversed())
                .forEach(span -> text.replace(span.start(), span.end(), "n"));

        assertThat(text).hasToString(after);
    }

    @ParameterizedTest
    @CsvSource(delimiterString = " => ", textBlock = """
            p :- |run("x").                       => n                => `run/1` is a built-in
            p :- |q.                              => n                => `q/0` is not defined
            p("|x").                              => n                => no name here
            p(|_).                                => n                => nothing to rename
            |p.                                   => 1x               => is no name
            p(|X, X).                             => _                => no longer be linked
            p(|X) :- run(f"${Y}").                => Y                => already uses `Y`
            p(|X) :- run(f"${X}"                  => Y                => syntax error
            |S::op :- S, base. base.              => base             => already uses `base`
            |base. S::op :- S, base.              => S                => already used at
            |p. q.                                => q                => already used at
            |p. r :- misspelt.                    => misspelt         => already used at
            |p("1").                              => mkdir            => is a built-in
            S::|op :- S.                          => merge            => is a built-in
            |p. q :- p, run("                     => n                => syntax error
            |p("1"). q :- from("x"). r :- !p(_).  => q                => that would break
            |dockerfile_image(_) :- from("x").    => n                => by that name
            |p(_) :- from("x").                   => dockerfile_image => by that name
            """)
    void refuses(String text, String name, String reason) {
        open(text);

        assertThatThrownBy(() -> rename(name))
                .isInstanceOf(ModusException.class)
                .hasMessageContaining(reason);
    }

    @Test
    void everyProgramThatSharesTheNameIsChangedOrNoneIs() {
        save("lib/Modusfile", "base :- from(\"x\").");
        open("a/Modusfile", ":- include(\"../lib/Modusfile\").\na :- |base.");
        assertThat(rename("n")).hasSize(2);

        save("b/Modusfile", ":- include(\"../lib/Modusfile\").\nb :- base.");
        assertThat(places(rename("n")))
                .containsExactlyInAnyOrder("a/Modusfile:2:6", "lib/Modusfile:1:1", "b/Modusfile:2:6");
        assertThatThrownBy(() -> rename("b")).hasMessageContaining("b/Modusfile:2:1");
    }

    @Test
    void aSharedCallThatMeansABuiltinElsewhereIsNotRenamed() {
        save("lib.Modusfile", "low(X) :- string_lower(\"A\", X).");
        save("b/Modusfile", ":- include(\"../lib.Modusfile\").");
        open("a/Modusfile", ":- include(\"../lib.Modusfile\").\n|string_lower(X, X).");

        assertThatThrownBy(() -> rename("n")).hasMessageContaining("b/Modusfile: unknown predicate `n`");
    }
}
