package dev.modus;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

import dev.modus.source.Limits;
import dev.modus.source.Limits.Limit;
import dev.modus.source.ModusException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The order of goals and rows must not decide the work. A bound on solver steps stands in for a bound on time. */
class GoalOrderTest {
    private static final int ROWS = 2_000;
    // A search that compares all pairs of rows takes at least a thousand steps for each row.
    private static final int LINEAR = 80 * ROWS;

    private static final String RULES = """
            release(V) :- row(V, _).
            current(V) :- row(V, "current").
            marked(V) :- row(V, State), string_contains(State, "cur").
            upgrade(O, N) :- release(O), release(N), semver_lt(O, N).
            outdated(V) :- release(W), semver_gt(W, V).
            changed(P) :- file(P).
            library(L) :- lib(L).
            latest(V) :- release(W)::newest(W, V).
            by_aggregate(V) :- release(V), from("a"), (latest(V) -> tag("latest")).
            by_condition(V) :- release(V), from("a"), (release(W), semver_gt(W, V) -> true ; tag("latest")).
            sources(L) :- library(L), from("a"), (changed(P), string_split(P, "/", "1", L), copy(P, "/"))::each(P).
            superseded(V) :- release(W), release(V), semver_gt(W, V).
            touches(P, L) :- changed(P), string_split(P, "/", "1", L).
            """;
    private static final List<Program> PROGRAMS = programs();

    /** The same facts in ascending, descending and random order. */
    private static List<Program> programs() {
        List<String> ascending = IntStream.rangeClosed(1, ROWS)
                .mapToObj(i -> "row(\"1.%d\", \"%s\"). file(\"libs/l%1$d/x\"). %s"
                        .formatted(i, i == ROWS / 2 ? "current" : "old", i % 4 == 0 ? "lib(\"l" + i + "\")." : ""))
                .toList();
        List<String> descending = new ArrayList<>(ascending);
        Collections.reverse(descending);
        List<String> shuffled = new ArrayList<>(ascending);
        Collections.shuffle(shuffled, new Random(1));
        return List.of(ascending, descending, shuffled).stream()
                .map(rows -> Program.parse(RULES + String.join("\n", rows)))
                .toList();
    }

    private static List<Map<String, String>> within(long steps, Program program, String goal) {
        return program.query(goal).limits(Limits.DEFAULT.with(Limit.STEPS, steps)).stream()
                .toList();
    }

    private static List<String> orders(List<String> goals) {
        if (goals.size() == 1) {
            return goals;
        }
        List<String> orders = new ArrayList<>();
        for (String first : goals) {
            List<String> rest = new ArrayList<>(goals);
            rest.remove(first);
            orders(rest).forEach(order -> orders.add(first + ", " + order));
        }
        return orders;
    }

    private static String repeat(int count, String separator, IntFunction<String> part) {
        return IntStream.rangeClosed(1, count).mapToObj(part).collect(Collectors.joining(separator));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            999  | release(O) & release(N) & current(N) & semver_lt(O, N)
            999  | release(O) & marked(N) & upgrade(O, N)
            999  | upgrade(O, N) & current(N)
            1999 | superseded(V)
            1999 | upgrade(V, _) & release(V)
            1    | file(P) & lib(L) & string_contains(P, "l4/") & string_contains(P, L)
            3    | release(O) & release(N) & semver_lt(O, N) & semver_lt(N, "1.4")
            500  | changed(P) & string_split(P, "/", "1", L) & library(L)
            500  | file(P) & string_split(P, "/", "1", L) & lib(L)
            500  | changed(P) & string_replace(P, "/x", "", D) & path_parts(D, _, L) & library(L)
            500  | touches(P, L) & library(L)
            500  | library(L) & (changed(P), string_split(P, "/", "1", L))::count(P, "1")
            0    | library(L) & !touches(_, L)
            1    | release(V) & !(release(W), semver_gt(W, V))
            1    | release(V) & !(semver_lt(W, V), row(W, _))
            1    | release(V) & !outdated(V)
            1    | release(V) & !upgrade(V, _)
            500  | number_between("1", "1e12", N) & lib(L) & L = f"l${N}"
            """)
    void everyOrderOfGoalsAndRowsTakesLinearWork(int answers, String goals) {
        for (String query : orders(List.of(goals.split(" & ")))) {
            for (Program program : PROGRAMS) {
                assertThat(within(LINEAR, program, query)).as(query).hasSize(answers);
            }
        }
    }

    @ParameterizedTest
    @CsvSource({"by_aggregate(V), 2000", "by_condition(V), 2000", "sources(L), 500"})
    void aPlanTakesLinearWorkToo(String query, int images) {
        assertThat(PROGRAMS.get(0)
                        .query(query)
                        .limits(Limits.DEFAULT.with(Limit.STEPS, LINEAR))
                        .plan()
                        .images())
                .hasSize(images);
    }

    @ParameterizedTest
    @CsvSource({"9, 5000", "999, 500000"})
    void aCounterRunsBeforeTheSettingsThatWaitForIt(int last, int steps) {
        Program program = Program.parse("n(\"0\"). n(N) :- n(M), number_lt(M, \"" + last
                + "\"), number_add(M, \"1\", N)."
                + repeat(
                        24,
                        "\n",
                        i -> "s%d(N, \"a\") :- number_lt(N, \"%1$d\"). s%1$d(N, \"b\") :- number_geq(N, \"%1$d\")."
                                .formatted(i)));
        String settings = repeat(24, ", ", i -> "s" + i + "(N, S" + i + ")");
        assertThat(within(steps, program, "n(N), " + settings)).hasSize(last + 1);
        assertThat(within(steps, program, settings + ", n(N)")).hasSize(last + 1);
    }

    @Test
    void aBoundCallThatWouldCountDownForEverIsAnsweredFromTheOpenOne() {
        Program program = Program.parse("""
                fib("0", "0"). fib("1", "1").
                fib(N, F) :- fib(A, X), number_lt(A, "20"), number_add(A, "1", N), number_sub(N, "2", B), fib(B, Y),
                    number_add(X, Y, F).
                """);
        assertThat(within(20_000, program, "fib(\"6\", \"8\")")).hasSize(1);
        assertThat(within(20_000, program, "fib(\"6\", \"9\")")).isEmpty();
        assertThat(within(20_000, program, "fib(\"20\", F)")).containsExactly(Map.of("F", "6765"));
    }

    @Test
    void anAnswerThatLeavesGoalsToItsCallerDoesNotSettleACall() {
        Program program = Program.parse(repeat(40, " ", i -> "limit(\"" + (539 - i) + "\").") + """
                n("0"). n(N) :- n(M), number_lt(M, "500"), number_add(M, "1", N).
                above(N) :- limit(K), n(N), number_gt(N, K).
                some :- above(_).
                """);
        assertThat(within(LINEAR, program, "some")).hasSize(1);
    }

    @Test
    void anErrorInAGoalThatIsOnlyCountedIsReportedOnlyIfTheSearchReachesIt() {
        Program program = Program.parse(repeat(20, " ", i -> "wanted(\"" + i + "\"). pattern(\"" + i + "\", \"a\").")
                + "pattern(\"broken\", \"(\"). matches(K) :- pattern(K, R), string_match(\"a\", R).");
        assertThat(within(LINEAR, program, "wanted(K), matches(K)")).hasSize(20);
        assertThatExceptionOfType(ModusException.class)
                .isThrownBy(() -> within(LINEAR, program, "wanted(K), matches(J)"))
                .withMessageContaining("string_match");
    }
}
