package dev.modus.oracle;

import static org.assertj.core.api.Assertions.assertThat;

import dev.modus.internal.lang.builtin.Builtins;
import dev.modus.internal.lang.builtin.Platforms;
import dev.modus.internal.lang.load.Definitions;
import dev.modus.internal.lang.syntax.Parser;
import dev.modus.internal.solve.logic.Rule;
import dev.modus.internal.solve.logic.RuleBase;
import dev.modus.internal.solve.logic.Tuple;
import dev.modus.internal.solve.solver.Answer;
import dev.modus.internal.solve.solver.Budget;
import dev.modus.internal.solve.solver.Solver;
import dev.modus.internal.solve.solver.Thresholds;
import dev.modus.internal.source.Diagnostics;
import dev.modus.oracle.RandomProgram.Signature;
import dev.modus.plan.Platform;
import dev.modus.source.Limits;
import dev.modus.source.Source;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

/**
 * Trials, open calls in place of bound ones and resumed scans start only on large tables, which {@link NaiveEvaluator}
 * could not evaluate. This test lowers the {@link Thresholds} so that they run on small random programs.
 */
class GoalSelectionOracleTest {
    private static final int PROGRAMS = Integer.getInteger("oracle.programs", 40);
    // With the first, most trials are abandoned a few times. With the second, most end at once.
    private static final List<Thresholds> EAGER =
            List.of(new Thresholds(0, 2, 1, 1, 0, 1), new Thresholds(1, 256, 2, 2, 1, 32));

    @Test
    void neitherTheOrderOfGoalsNorTheirSelectionChangesAnAnswer() {
        Random seeds = new Random(3);
        for (int i = 0; i < PROGRAMS; i++) {
            RandomProgram random = new RandomProgram(seeds.nextLong());
            NaiveEvaluator oracle = new NaiveEvaluator(random.rules);
            for (Thresholds thresholds : EAGER) {
                String text = random.text(seeds.nextLong());
                RuleBase rules = compile(text);
                for (Signature predicate : random.predicates) {
                    // The second query lets the solver choose between bound calls and the open one.
                    for (String query : List.of(
                            RandomProgram.queryFor(predicate), "value(A), value(B), " + predicate.name() + "(A, B)")) {
                        assertThat(answers(rules, query, thresholds))
                                .as("%s with %s in%n%s", query, thresholds, text)
                                .containsExactlyInAnyOrderElementsOf(oracle.answers(predicate.name()));
                    }
                }
            }
        }
    }

    private static RuleBase compile(String text) {
        Diagnostics errors = new Diagnostics();
        Definitions definitions = new Definitions(
                new Parser(new Source("Modusfile", text), Limits.DEFAULT, errors).file(), List.of(), List.of());
        RuleBase rules = new RuleBase(definitions, Builtins.standard(), Limits.DEFAULT, errors);
        errors.throwIfErrors();
        return rules;
    }

    private static List<List<String>> answers(RuleBase rules, String query, Thresholds thresholds) {
        Parser parser = new Parser(new Source("query", query), Limits.DEFAULT, new Diagnostics());
        Rule rule = rules.ask(parser.query(), List.of(), Limits.DEFAULT)
                .predicate()
                .rules()
                .get(0);
        Solver solver = new Solver(
                new Platforms(Platform.host(), Platform.host()), new Budget(Limits.DEFAULT, () -> null), thresholds);
        List<Answer> answers = solver.answers(rule, Tuple.free(rule.head().size()));
        assertThat(answers).as(query).allMatch(answer -> answer.delayed().isEmpty());
        return answers.stream()
                .map(answer -> List.of(answer.args().text(0), answer.args().text(1)))
                .toList();
    }
}
