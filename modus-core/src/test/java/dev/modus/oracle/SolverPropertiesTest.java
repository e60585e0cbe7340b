package dev.modus.oracle;

import static org.assertj.core.api.Assertions.assertThat;

import dev.modus.Program;
import dev.modus.Query;
import dev.modus.oracle.Model.Call;
import dev.modus.oracle.RandomProgram.Signature;
import dev.modus.plan.Image;
import dev.modus.plan.Layer;
import dev.modus.plan.Step;
import java.util.List;
import java.util.Map;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.PropertyDefaults;
import net.jqwik.api.ShrinkingMode;
import net.jqwik.api.statistics.Statistics;

/** Compares the solver with {@link NaiveEvaluator} on random programs. */
@PropertyDefaults(tries = 150, shrinking = ShrinkingMode.OFF)
class SolverPropertiesTest {
    @Property(seed = "1")
    void findsExactlyTheTrueAnswersAndExplainsTheRest(@ForAll long seed) {
        RandomProgram random = new RandomProgram(seed);
        NaiveEvaluator oracle = new NaiveEvaluator(random.rules);
        Program program = Program.parse(random.text(0));
        for (Signature predicate : random.predicates) {
            List<List<String>> expected = NaiveEvaluator.tuples(2).stream()
                    .filter(args -> oracle.cost(new Call(predicate.name(), args)) < NaiveEvaluator.FALSE)
                    .toList();
            Statistics.label("answers").collect(expected.isEmpty() ? "none" : "some");
            assertThat(answers(program, predicate))
                    .as("%s in%n%s", predicate, program)
                    .containsExactlyInAnyOrderElementsOf(expected);
            for (List<String> args : NaiveEvaluator.tuples(2).subList(0, 6)) {
                Call call = new Call(predicate.name(), args);
                assertThat(program.query(call.toString()).whyNot().isEmpty())
                        .as("%s in%n%s", call, program)
                        .isEqualTo(expected.contains(args));
            }
        }
        Statistics.label("answers").coverage(seen -> seen.check("some").percentage(share -> share > 50));
    }

    @Property(seed = "2")
    void plansTheFewestLayers(@ForAll long seed) {
        RandomProgram random = new RandomProgram(seed);
        NaiveEvaluator oracle = new NaiveEvaluator(random.rules);
        Query query = Program.parse(random.text(0)).query("image1(A, B), value(A)");
        boolean answered = query.first().isPresent();
        Statistics.label("planned").collect(answered);
        for (Image image : answered ? query.plan().images() : List.<Image>of()) {
            assertThat(layers(image.step()))
                    .as("%s in%n%s", image.literal(), random.text(0))
                    .isEqualTo(oracle.cost(new Call("image1", image.args())));
        }
        if (answered) {
            assertThat(query.proofs()).hasSameSizeAs(query.plan().images());
        }
        Statistics.label("planned").coverage(seen -> seen.check(true).percentage(share -> share > 40));
    }

    @Property(seed = "3")
    void theOrderOfLogicGoalsChangesNoAnswer(@ForAll long seed, @ForAll long order) {
        RandomProgram random = new RandomProgram(seed);
        Program written = Program.parse(random.text(0));
        Program shuffled = Program.parse(random.text(order));
        for (Signature predicate : random.predicates) {
            assertThat(answers(shuffled, predicate))
                    .as("%s in%n%s", predicate, shuffled)
                    .isEqualTo(answers(written, predicate));
        }
    }

    /** The first argument gets its value late, and only by way of a rule that itself waits. */
    private static List<List<String>> answers(Program program, Signature predicate) {
        String binding = predicate.waits() ? ", (value(A), number_leq(B, \"99\") ; false)" : "";
        return program.query(predicate.name() + "(A, B)" + binding).stream()
                .map((Map<String, String> answer) -> List.of(answer.get("A"), answer.get("B")))
                .toList();
    }

    private static long layers(Step step) {
        return (step.action() instanceof Layer ? 1 : 0)
                + step.inputs().stream().mapToLong(SolverPropertiesTest::layers).sum();
    }
}
