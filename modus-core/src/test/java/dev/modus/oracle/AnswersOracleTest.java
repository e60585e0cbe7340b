package dev.modus.oracle;

import static org.assertj.core.api.Assertions.assertThat;

import dev.modus.Program;
import dev.modus.oracle.Model.Call;
import dev.modus.oracle.RandomProgram.Signature;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

/** Compares the solver's answers with those of {@link NaiveEvaluator}, on random programs. */
class AnswersOracleTest {
    private static final int PROGRAMS = Integer.getInteger("oracle.programs", 70);

    @Test
    void findsExactlyTheTrueAnswersAndExplainsTheRest() {
        Random seeds = new Random(1);
        int asked = 0;
        int answered = 0;
        for (int i = 0; i < PROGRAMS; i++) {
            RandomProgram random = new RandomProgram(seeds.nextLong());
            NaiveEvaluator oracle = new NaiveEvaluator(random.rules);
            String text = random.text(seeds.nextLong());
            Program program = Program.parse(text);
            for (Signature predicate : random.predicates) {
                List<List<String>> expected = oracle.answers(predicate.name());
                asked++;
                answered += expected.isEmpty() ? 0 : 1;
                assertThat(program.query(RandomProgram.queryFor(predicate)).stream()
                                .map(answer -> List.of(answer.get("A"), answer.get("B"))))
                        .as("%s in%n%s", predicate, text)
                        .containsExactlyInAnyOrderElementsOf(expected);
                for (List<String> args : NaiveEvaluator.tuples(2).subList(0, 6)) {
                    Call call = new Call(predicate.name(), args);
                    assertThat(program.query(call.toString()).whyNot().isEmpty())
                            .as("%s in%n%s", call, text)
                            .isEqualTo(expected.contains(args));
                }
            }
        }
        assertThat(answered).as("queries with an answer").isGreaterThan(asked / 2);
    }
}
