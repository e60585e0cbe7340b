package dev.modus;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import dev.modus.plan.Image;
import dev.modus.plan.Platform;
import dev.modus.proof.Proof;
import dev.modus.source.Diagnostic;
import dev.modus.source.ModusException;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class JavaApiTest {
    private static final String ENDLESS = "number_between(\"1\", \"1e30\", N), N = f\"x${_}\"";

    private enum Mode {
        DEBUG,
        RELEASE
    }

    private record Release(String name, int majorVersion, Mode mode) {}

    private final Program program = Program.parse("app(N) :- release(N, _, _), from(\"x\"), run(N).")
            .withFacts("release", List.of(new Release("b", 2, Mode.RELEASE), List.of("a", 1, "debug")));

    @Test
    void answersComeAsMapsOrRecords() {
        Query query = program.query("release(Name, Major_Version, Mode), !release(Other, \"9\", _)");
        assertThat(query.variables()).containsExactly("Name", "Major_Version", "Mode");
        assertThat(query.first()).contains(Map.of("Name", "a", "Major_Version", "1", "Mode", "debug"));
        assertThat(query.stream(Release.class))
                .containsExactly(new Release("a", 1, Mode.DEBUG), new Release("b", 2, Mode.RELEASE));
        assertThatIllegalArgumentException()
                .isThrownBy(() -> program.query("release(Name, _, Mode)").first(Release.class))
                .withMessageContaining("majorVersion");
    }

    @Test
    void anEnumConstantWithTheSameSeparatorsWins() {
        enum Line {
            V1_11,
            V11_1
        }
        record Row(Line line) {}
        assertThat(program.query("Line = \"V11_1\" ; Line = \"v11-1\"").stream(Row.class))
                .containsExactly(new Row(Line.V11_1), new Row(Line.V11_1));
    }

    @Test
    void addingFactsLeavesTheOldProgramAlone() {
        Program more = program.withFacts("release", List.of(List.of("c", 3, "debug")));
        assertThat(more.query("app(N)").stream()).hasSize(3);
        assertThat(program.query("app(N)").stream()).hasSize(2);
        assertThat(more.clauses().get(3).args()).containsExactly("\"c\"", "\"3\"", "\"debug\"");
    }

    @Test
    void aParameterIsAValueAndNeverSyntax() {
        String hostile = "a\"), app(\"${b}";
        assertThat(program.query("app(N)").bind(Map.of("N", hostile)).first()).isEmpty();
        assertThat(program.query("Copy = N").bind(Map.of("N", hostile)).first().orElseThrow())
                .containsEntry("Copy", hostile);
        assertThat(program.query("!release(N, _, _)").bind(Map.of("N", "z")).first())
                .isPresent();
        assertThatExceptionOfType(ModusException.class)
                .isThrownBy(() -> program.query("app(N)").bind(Map.of("M", "a")).first())
                .withMessageContaining("`M`");
    }

    @Test
    void proofsPointAtTheirFacts() {
        Proof fact = program.query("app(\"a\")").proofs().get(0).children().get(0);
        assertThat(fact.text()).isEqualTo("release(\"a\", \"1\", \"debug\")");
        assertThat(fact.span()).hasToString("<release from Java>:2:1");
    }

    @Test
    void stepsAreSharedExactlyWhenAllThatAppliesToThemIsEqual() {
        List<String> scopes = List.of(
                "in_env(\"a\", \"b\")",
                "in_workdir(\"w\")",
                "in_user(\"u\")",
                "chown(\"u\")",
                "chmod(\"700\")",
                "no_cache",
                "with_ssh",
                "cache_key(\"k\")");
        StringBuilder text =
                new StringBuilder("l :- copy(\"a\", \"b\"), run(\"c\"). a(\"plain\", _N) :- from(\"x\"), l::merge.");
        scopes.forEach(scope ->
                text.append("a(\"" + scopes.indexOf(scope) + "\", _N) :- from(\"x\"), l::merge::" + scope + "."));
        assertThat(Program.parse(text.toString())
                        .query("a(S, N), (N = \"1\" ; N = \"2\")")
                        .plan()
                        .steps())
                .hasSize(2 + scopes.size());
    }

    @Test
    void tagsComeFromAnyVariableOfTheQuery() {
        Query query = program.query("app(N), (N = \"a\", (T = \"1\" ; T = \"old\") ; N = \"b\", T = \"2\")");
        assertThat(query.tags(List.of("app:${T}")).plan().images())
                .extracting(Image::tags)
                .containsExactly(List.of("app:1", "app:old"), List.of("app:2"));
        assertThatExceptionOfType(ModusException.class)
                .isThrownBy(query.tags(List.of("app"))::plan)
                .withMessageContaining("two images");
        assertThatExceptionOfType(ModusException.class)
                .isThrownBy(query.tags(List.of("app:${V}"))::plan)
                .withMessageContaining("it has N, T");
    }

    @Test
    void thePlatformReachesTheRules() {
        Query query = Program.parse("a(A) :- target_platform(\"linux\", A), A != \"s390x\", from(\"x\").")
                .query("a(A)");
        assertThat(query.platform(Platform.parse("linux/aarch64")).plan().images())
                .extracting(Image::literal)
                .containsExactly("a(\"arm64\")");
        assertThatExceptionOfType(NoAnswerException.class)
                .isThrownBy(query.platform(Platform.parse("linux/s390x"))::plan);
    }

    @Test
    void javaPredicatesWaitForTheirModes() {
        Program extended = program.withPredicate(
                        JavaPredicate.test("even", 1, in -> Integer.parseInt(in.get(0)) % 2 == 0))
                .withPredicate(JavaPredicate.function(
                        "hex", "+-", in -> Optional.of(Integer.toHexString(Integer.parseInt(in.get(0))))))
                .withPredicate(JavaPredicate.function("hex", "-+", in -> Optional.of(Integer.parseInt(in.get(0), 16))))
                .withPredicate(JavaPredicate.relation("digit", "-", in -> Stream.of("9", "a", "b", "c")));
        assertThat(extended.query("even(N), hex(N, H), digit(H)").stream())
                .containsExactly(Map.of("N", "10", "H", "a"), Map.of("N", "12", "H", "c"));
        assertThat(extended.query("hex(\"255\", H)").first()).contains(Map.of("H", "ff"));
        assertThatExceptionOfType(ModusException.class)
                .isThrownBy(extended.query("even(\"x\")")::first)
                .withMessageContaining("query:1:1")
                .withCauseInstanceOf(NumberFormatException.class);
    }

    @Test
    void aJavaPredicateIsNeverSilentlyShadowed() {
        assertThatExceptionOfType(ModusException.class)
                .isThrownBy(() -> program.withPredicate(JavaPredicate.test("app", 1, in -> true)));
        assertThatIllegalArgumentException()
                .isThrownBy(() -> program.withPredicate(JavaPredicate.test("run", 1, in -> true)));
    }

    @Test
    void aDeadlineOrACancellationEndsAQuery() {
        AtomicInteger asked = new AtomicInteger();
        assertThatExceptionOfType(ModusException.class)
                .isThrownBy(program.query(ENDLESS).deadline(Instant.EPOCH)::first)
                .withMessageContaining("deadline");
        assertThatExceptionOfType(ModusException.class)
                .isThrownBy(program.query(ENDLESS).cancelWhen(() -> asked.incrementAndGet() > 3)::first)
                .withMessageContaining("cancelled");
    }

    @Test
    void diagnosticsAreValues() {
        Diagnostic error =
                Program.parse("\na :- from(\"x\"), rnu(\"1\").").check().get(0);
        assertThat(List.of(error.span().line(), error.span().column())).containsExactly(2, 17);
        assertThat(error.help()).contains("`run`");
    }

    @Test
    void aProgramLoadsFromTheClassPathWithItsIncludes() {
        Program loaded = Program.loadResource(getClass().getClassLoader(), "packaged/Modusfile");
        assertThat(loaded.tests())
                .singleElement()
                .satisfies(test -> assertThat(test.goal().whyNot()).isEmpty());
    }

    @Test
    void manyThreadsShareOneProgram() {
        Program shared = Program.parse("path(X, Y) :- edge(X, Y). path(X, Z) :- path(X, Y), edge(Y, Z).")
                .withFacts(
                        "edge",
                        IntStream.range(0, 100).mapToObj(i -> List.of(i, i + 1)).toList());
        Query reachable = shared.query("path(From, To)");
        assertThat(IntStream.range(0, 100)
                        .parallel()
                        .mapToObj(i ->
                                i + reachable.bind(Map.of("From", i)).stream().count()))
                .containsOnly(100L);
    }
}
