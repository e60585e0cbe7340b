package dev.modus.internal.editor;

import static org.assertj.core.api.Assertions.assertThat;

import dev.modus.internal.editor.Completions.Candidate;
import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CompletionsTest extends EditorFixture {
    private static final String REST = """

            flags("debug", "-Og").
            flags("release", "-O3").
            fast(M) :- flags(M, "-O3").
            needy(M, Input) :- flags(M, _), from(Input).
            S::with_mode(M) :- S, fast(M).
            :- facts(versions, "v.json").
            :- param(go, "1.24").
            """;

    private List<Candidate> complete(String text) {
        save("v.json", "{\"17\": {\"os\": \"slim\"}, \"21\": {\"os\": \"full\"}}");
        open(text.replace("\\n", "\n") + REST);
        return Completions.at(workspace, file, cursor, AMPLE);
    }

    @ParameterizedTest
    @CsvSource(delimiterString = " => ", textBlock = """
            a :- f|                          => flags fast from false
            a :- from("x"), mk|.             => mkdir
            a(Fly) :- fl|                    => flags Fly
            Steps::op :- Ste|                => Steps
            fl|                              => flags
            a :- run("x")::with_m|           => with_mode
            a :- run("x")\\n    ::in_e|      => in_env
            :- |                             => default facts include param test
            :- test("t", fas|                => fast
            a(X) :- flags(|                  => "debug" "release" X
            a :- flags("|                    => "debug" "release"
            a :- flags("r|").                => "release"
            a :- flags("d|), run("make").    => "debug"
            a :- flags("debug", "|").        => "-Og"
            a :- flags("|", "-O3").          => "release"
            a :- fast("|").                  => "release"
            a :- needy("|                    => "debug" "release"
            a :- run("x")::with_mode("|      => "release"
            a :- versions("21", "os", "|     => "full"
            a :- go(|                        => "1.24"
            a :- flags(M, _), M != "|        => "debug" "release"
            a(Mode, _) :- run(f"echo ${|     => Mode
            a(Mode, N) :- run(f"${M|}").     => Mode
            a(Mode) :- run(f"\\${|}").       => ''
            a :- run("fl|").                 => ''
            a. # fl|                         => ''
            a :|                             => ''
            """)
    void offers(String text, String expected) {
        assertThat(complete(text).stream().map(Candidate::text).collect(Collectors.joining(" ")))
                .isEqualTo(expected);
    }

    @Test
    void aValueReplacesAWholeStringButOnlyTheTypedPartOfAnOpenOne() {
        assertThat(complete("a :- flags(\"d|xx\", _).").get(0).replaced().text())
                .isEqualTo("\"dxx\"");
        assertThat(complete("a :- flags(\"d|, _).").get(0).replaced().text()).isEqualTo("\"d");
    }

    @Test
    void aValueIsEscapedAndALongListIsNarrowedByWhatIsTyped() {
        assertThat(complete("odd(\"a\\\"b\").\na :- odd(|").get(0).text()).isEqualTo("\"a\\\"b\"");

        String many = "n(N) :- number_between(\"1\", \"1000\", N).\n";
        assertThat(complete(many + "a :- n(\"|")).hasSize(Completions.MOST_CANDIDATES);
        assertThat(complete(many + "a :- n(\"999|")).hasSize(1);
    }
}
