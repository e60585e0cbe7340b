package dev.modus;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

import dev.modus.plan.Plan;
import dev.modus.render.ProofText;
import dev.modus.source.Limits;
import dev.modus.source.Limits.Limit;
import dev.modus.source.ModusException;
import dev.modus.transpile.Dockerfile;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.StringWriter;
import java.nio.file.Path;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Deep and wide programs, on the default stack. A bound on solver steps stands in for a bound on time. */
class ScaleTest {
    private static String repeat(int count, String separator, IntFunction<String> part) {
        return IntStream.rangeClosed(1, count).mapToObj(part).collect(Collectors.joining(separator));
    }

    private static Query within(long steps, String program, String goal) {
        return Program.parse(program).query(goal).limits(Limits.DEFAULT.with(Limit.STEPS, steps));
    }

    private static String drawn(Query query) throws IOException {
        StringWriter out = new StringWriter();
        ProofText.write(query.proofs(), true, out);
        return out.toString();
    }

    @Test
    void aLongChainOfImagesIsPlannedDrawnAndTranspiled() throws IOException {
        Query query = within(
                300_000,
                "s0 :- from(\"x\").\n"
                        + repeat(10_000, "\n", i -> "s" + i + " :- s" + (i - 1) + ", run(\"" + i + "\")."),
                "s10000");
        assertThat(query.plan().steps()).hasSize(10_001);
        assertThat(drawn(query)).contains("run(\"1\")").hasSizeLessThan(2_000_000);
        assertThat(Dockerfile.of(query.plan()).text()).contains("FROM s9999 AS s10000");
    }

    @Test
    void aLongChainOfLayersAndNegationsIsSolved() {
        String layers = "l0 :- run(\"0\").\n"
                + repeat(10_000, "\n", i -> "l" + i + " :- l" + (i - 1) + "::in_env(\"K\", \"V\"), run(\"x\").");
        String negations = "n0.\n" + repeat(10_000, "\n", i -> "n" + i + " :- !n" + (i - 1) + ".");
        Plan plan = within(500_000, layers + negations + "a :- n10000, from(\"x\"), l10000::merge.", "a")
                .plan();
        assertThat(plan.images().get(0).step().parts()).hasSize(10_001);
    }

    @Test
    void aLongChainThatFailsIsExplainedBriefly() {
        String program = "m(\"a\"). s0 :- m(\"b\").\n" + repeat(5_000, "\n", i -> "s" + i + " :- s" + (i - 1) + ".");
        assertThat(within(200_000, program, "s5000").whyNot().orElseThrow().toString())
                .contains("m(\"b\") fails")
                .hasLineCount(14);
    }

    @Test
    void costsPastSixtyFourBitsAreComparedExactly() throws IOException {
        String ladder = "d0 :- from(\"x\"), run(\"0\").\n"
                + repeat(
                        200,
                        "\n",
                        i -> "d%d :- from(\"x\"), d%d::copy(\"a\", \"l\"), d%2$d::copy(\"a\", \"r\")."
                                .formatted(i, i - 1))
                + "top :- d200, run(\"dear\"), run(\"dearer\"). top :- d200, run(\"cheap\").";
        Query query = within(20_000, ladder, "top");
        assertThat(query.plan().images().get(0).step()).hasToString("run(\"cheap\")");
        assertThat(drawn(query).lines()).hasSizeLessThan(2_000);
    }

    @Test
    void manyChoicesAreNeverMultipliedOut() {
        String settled = repeat(200, ", ", i -> "(number_gt(M, \"1\"), run(\"a\") ; number_leq(M, \"1\"), run(\"b\"))");
        String free = repeat(200, ", ", i -> "(run(\"c\"), run(\"d\") ; run(\"e\")), m(_)");
        String program =
                "m(\"1\"). m(\"2\"). steps(M) :- " + settled + ", " + free + ". a(M) :- from(\"x\"), steps(M), m(M).";
        assertThat(within(100_000, program, "a(M)").plan().steps()).hasSize(801);
    }

    @Test
    void optionalLayersWaitWholeForAComputedVersion() {
        String options = repeat(
                60,
                ", ",
                i -> "(semver_geq(V, \"3." + i + "\"), F" + i + " = \"y\", run(\"fix\") ; semver_lt(V, \"3." + i
                        + "\"), F" + i + " = \"n\"), run(F" + i + ")");
        String program = "base(Os, V) :- Os = \"alpine\", from(Os), " + options + ". minor(\"8\"). minor(\"9\")."
                + "version(Os, V) :- minor(M), V = f\"3.${M}\", Os != \"windows\". app(V) :- base(Os, V), version(Os, V).";
        assertThat(within(50_000, program, "app(V)").plan().images()).hasSize(2);
        assertThatExceptionOfType(ModusException.class)
                .isThrownBy(within(50_000, program, "base(Os, V)")::plan)
                .withMessageContaining("`V` never gets a value");
    }

    @Test
    void answersWithComputedArgumentsAreProvedInLinearTime() {
        String table = repeat(5_000, "\n", i -> "release(\"" + i + "\", \"alpine\").");
        String tags = table + "app(Tag) :- release(V, Os), Tag = f\"${V}-${Os}\", from(Os), run(V).";
        assertThat(within(400_000, tags, "app(T)").plan().images()).hasSize(5_000);
        String counting =
                "s(\"0\") :- from(\"x\"). s(N) :- s(M), number_lt(M, \"4000\"), number_add(M, \"1\", N), run(N).";
        assertThat(within(600_000, counting, "s(\"4000\")").plan().steps()).hasSize(4_001);
    }

    @Test
    void aNegationStopsAtItsFirstCounterexample() {
        String table = repeat(5_000, "\n", i -> "r(\"" + i * 7919 % 5_001 + "\").");
        assertThat(within(500_000, table, "r(V), !(r(W), number_gt(W, V))").stream())
                .hasSize(1);
    }

    @Test
    void aChainOfOperatorsWithSeveralClausesStaysSmall() {
        String program = "S::opt(\"on\") :- S, run(\"on\"). S::opt(\"off\") :- S.\n" + "a(M) :- from(\"x\"), run(\"0\")"
                + "::opt(M)".repeat(60) + ".";
        assertThat(within(50_000, program, "a(\"on\")").plan().steps()).hasSize(62);
    }

    @Test
    void aJoinUsesIndexesWhicheverWayItIsWritten() {
        String tables = repeat(5_000, "\n", i -> "a(\"%d\"). b(\"x%1$d\"). link(\"x%1$d\", \"%1$d\").".formatted(i));
        assertThat(within(100_000, tables, "a(A), b(B), link(B, A)").stream()).hasSize(5_000);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            ANSWERS       | 1000 | n("0"). n(N) :- n(M), number_add(M, "1", N).      | n(X)   | rule `n` has more than 1000
            ANSWERS       | 1000 | n("-1"). n(N) :- number_add(N, "1", M), n(M).     | n("0") | rule `n` has more than 1000
            STRING_LENGTH | 1000 | g("a"). g(X) :- g(Y), X = f"${Y}${Y}".            | g(X)   | rule `g` builds a string of more than 1000
            STRING_LENGTH | 1000 | g(""). g(X) :- g(Y), X = f"${Y}a".                | g(X)   | rule `g` has built more than 128000
            STEPS         | 1000 | w :- number_between("1", "1e12", N), N = f"x${_}". | w      | rule `w` is still being solved
            NESTING       | 3    | p :- ((((true)))).                                | p      | nest more than 3
            NESTING       | 3    | p :- ((from("x")::tag("a")))::tag("b").           | p      | nest more than 3
            FILE_SIZE     | 5    | p :- true.                                        | p      | larger than 5 bytes
            """)
    void eachLimitEndsInAMessageThatNamesItsOption(Limit limit, long value, String text, String goal, String message) {
        ProgramLoader loader = new ProgramLoader(Limits.DEFAULT.with(limit, value));
        assertThatExceptionOfType(ModusException.class)
                .isThrownBy(() -> loader.read("Modusfile", new ByteArrayInputStream(text.getBytes(UTF_8)), Path.of(""))
                        .query(goal)
                        .first())
                .withMessageContaining(message)
                .withMessageContaining(limit.advice());
    }

    @Test
    void nestingUpToTheLimitFitsTheDefaultStack() {
        String nested = "(false ; true, ".repeat(499) + "true" + ")".repeat(499);
        assertThat(Program.parse("a :- from(\"x\"), " + nested + ".").query("a").proofs())
                .hasSize(1);
    }

    @Test
    void aProgramThatLoadsOnALargerStackCanBeChecked() {
        String nested = "(run(\"x\"), ".repeat(3_000) + "run(\"y\")" + ")".repeat(3_000);
        Program program = new ProgramLoader(Limits.DEFAULT.with(Limit.NESTING, 3_000))
                .parse("Modusfile", "a :- from(\"x\"), " + nested + ".", Path.of(""));
        assertThat(program.check()).isEmpty();
    }

    @Test
    void layersThatDoubleSixtyTimesAreCheckedAndRefused() {
        String program = "a :- from(\"x\"), l60. l0 :- run(\"0\").\n"
                + repeat(60, "\n", i -> "l%d :- l%d, l%2$d.".formatted(i, i - 1));
        assertThat(Program.parse(program).check()).isEmpty();
        assertThatExceptionOfType(ModusException.class)
                .isThrownBy(within(10_000, program, "a")::plan)
                .withMessageContaining(Limit.STEPS.advice());
    }

    @Test
    void anOverlongNumberInAFailedGoalIsExplained() {
        Query query = Program.parse("").query("number_add(\"1\", \"1\", N)").bind(Map.of("N", "1".repeat(10_001)));
        assertThat(query.whyNot().orElseThrow().toString()).endsWith("fails");
    }

    @Test
    void nestingPastTheStackIsStillAMessage() {
        ProgramLoader loader = new ProgramLoader(Limits.DEFAULT.with(Limit.NESTING, 10_000_000));
        assertThatExceptionOfType(ModusException.class)
                .isThrownBy(() -> loader.parse("Modusfile", "a :- " + "(".repeat(5_000_000), Path.of("")))
                .withMessageContaining("nests more deeply");
    }
}
