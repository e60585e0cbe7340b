package dev.modus.internal.solve.planner;

import dev.modus.internal.dockerfile.syntax.ContextFiles;
import dev.modus.internal.dockerfile.syntax.ParsedDockerfile;
import dev.modus.internal.lang.builtin.Operation;
import dev.modus.internal.lang.builtin.Platforms;
import dev.modus.internal.lang.syntax.Expression;
import dev.modus.internal.lang.syntax.Term;
import dev.modus.internal.solve.logic.Part;
import dev.modus.internal.solve.logic.RuleBase;
import dev.modus.internal.solve.solver.Budget;
import dev.modus.internal.solve.solver.Solver;
import dev.modus.plan.Platform;
import dev.modus.source.Diagnostic;
import dev.modus.source.Limits;
import dev.modus.source.ModusException;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** Finds the faults in the Dockerfiles that a program names, as far as the arguments of {@code dockerfile} are constant. */
public final class DockerfileLints {
    private final DockerfileInputs inputs;
    private final Platforms platforms = new Platforms(Platform.host(), Platform.host());
    private final Limits limits;
    private final Consumer<Diagnostic> findings;

    private DockerfileLints(RuleBase program, ContextFiles context, Limits limits, Consumer<Diagnostic> findings) {
        Budget budget = new Budget(limits, () -> null);
        this.inputs = new DockerfileInputs(program, new Solver(platforms, budget), budget, context, findings);
        this.limits = limits;
        this.findings = findings;
    }

    public static void check(RuleBase program, ContextFiles context, Limits limits, Consumer<Diagnostic> findings) {
        DockerfileLints lints = new DockerfileLints(program, context, limits, findings);
        program.predicates()
                .forEach(predicate ->
                        predicate.rules().forEach(rule -> rule.parts().forEach(lints::visit)));
    }

    private void visit(Part part) {
        if (part instanceof Part.Expansion expansion) {
            expansion.body().forEach(this::visit);
        } else if (part instanceof Part.Effect effect && effect.operation() == Operation.DOCKERFILE) {
            try {
                check(effect.syntax());
            } catch (ModusException e) {
                e.diagnostics().forEach(findings);
            }
        } else if (part instanceof Part.Effect effect) {
            effect.operand().forEach(this::visit);
        }
    }

    private void check(Expression.Literal call) {
        List<Term> flags = call.terms().stream()
                .skip(1)
                .flatMap(term -> term instanceof Term.ListOf list ? list.items().stream() : Stream.of(term))
                .toList();
        List<String> constant = flags.stream()
                .filter(Term.Constant.class::isInstance)
                .map(flag -> ((Term.Constant) flag).value())
                .toList();
        boolean fileIsKnown = flags.stream()
                .allMatch(flag -> flag instanceof Term.Constant
                        || (flag instanceof Term.Format format
                                && format.pieces().get(0).matches("(?s)--(build-arg|target)=.*")));
        if (call.terms().get(0) instanceof Term.Constant folder && fileIsKnown) {
            DockerfileRequest request = DockerfileRequest.of(folder.value(), constant, call.span());
            ParsedDockerfile file = inputs.open(request).file();
            if (constant.size() == flags.size()) {
                DockerfilePlanner.translate(request, file, platforms, limits, findings);
            }
        }
    }
}
