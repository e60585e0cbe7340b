package dev.modus;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.modus.plan.Image;
import dev.modus.plan.Plan;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** What the case files cannot say: parameters that are set, several queries, tags and Java's own definitions. */
class ParametersAndQueriesTest {
    private final Program program = Program.parse("""
            :- param(go, "1.24").
            :- param(token).
            :- default(app(_)).
            :- default(docs).
            alias("b"). alias("a").
            base :- from("x"), run("setup").
            app(V) :- go(V), base, run(V).
            docs :- base, (alias(A), tag(f"docs:${A}"))::each(A).
            old :- go("1.20"), token(T), from(T).
            """);

    @Test
    void valuesReplaceTheDefault() {
        Program set =
                program.withParameters(Map.of("go", List.of("0"))).withParameters(Map.of("go", List.of("2", "1")));

        assertThat(set.query("app(V)").plan().images()).map(Image::literal).containsExactly("app(\"1\")", "app(\"2\")");
        assertThat(program.withParameters(Map.of("token", List.of("t"))).query("token(T)").stream())
                .containsExactly(Map.of("T", "t"));
        assertThatThrownBy(() -> program.withParameters(Map.of("tokn", List.of("t"))))
                .hasMessageContainingAll("unknown parameter `tokn`", "token");
        assertThat(program.check()).isEmpty();
    }

    @Test
    void theDefaultsMakeOnePlan() {
        Plan plan =
                program.defaultQuery().orElseThrow().and(program.query("docs")).plan();

        assertThat(plan.images())
                .map(Image::tags)
                .containsExactly(List.of("localhost/app:1.24"), List.of("docs:a", "docs:b"));
        assertThat(plan.steps()).hasSize(3);
        assertThat(Program.parse("").defaultQuery()).isEmpty();
    }

    @Test
    void eachOfSeveralQueriesNeedsAnAnswerAndItsOwnTags() {
        Query both = program.query("docs").and(program.query("app(V)"));

        assertThat(both.proofs()).hasSize(2);
        assertThatThrownBy(both.bind(Map.of("V", "0"))::plan)
                .isInstanceOf(NoAnswerException.class)
                .hasMessageContaining("app(\"0\")");
        assertThatThrownBy(both.tags(List.of("one"))::plan).hasMessageContaining("would name two images");
    }

    @Test
    void javaMayDefineTheNameOfASetting() {
        Program open = Program.parse("app(T) :- tag(T), from(T).");

        assertThat(open.withFacts("tag", List.of("a")).query("app(T)").plan().images())
                .hasSize(1);
        assertThat(open.withPredicate(JavaPredicate.relation("tag", "-", none -> Stream.of("a", "b")))
                        .query("app(T)")
                        .plan()
                        .images())
                .hasSize(2);
        assertThat(open.check()).anyMatch(finding -> finding.message().contains("before its image"));
    }

    @Test
    void streamsAreClosedHoweverTheQueryEnds() {
        AtomicInteger opened = new AtomicInteger();
        AtomicInteger closed = new AtomicInteger();
        Program rows = Program.parse("").withPredicate(JavaPredicate.relation("row", "-", none -> {
            opened.incrementAndGet();
            return Stream.of("1", "2", List.of("too", "long")).onClose(closed::incrementAndGet);
        }));

        assertThat(rows.query("!row(_)").first()).isEmpty();
        assertThatThrownBy(rows.query("row(X)")::stream).hasMessageContaining("2 outputs");
        assertThat(closed.get()).isEqualTo(opened.get()).isEqualTo(2);
    }
}
