package dev.modus.internal.solve.explain;

import dev.modus.internal.lang.builtin.Kind;
import dev.modus.internal.lang.builtin.Operation;
import dev.modus.internal.lang.syntax.Item;
import dev.modus.internal.solve.logic.Part;
import dev.modus.internal.solve.logic.Predicate;
import dev.modus.internal.solve.logic.RuleBase;
import dev.modus.internal.source.Spans;
import dev.modus.source.Diagnostic;
import dev.modus.source.Span;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;

/** Warns of an operator that has nothing to apply to in any of its branches, such as {@code run("make")::link}. */
final class IdleOperators {
    private record Need(Set<Operation> operators, Set<Operation> steps, String name, String advice) {}

    private static final Set<Operation> COPIES =
            EnumSet.of(Operation.COPY, Operation.COPY_FROM, Operation.UNPACK, Operation.UNPACK_FROM);
    private static final Set<Operation> RUNS = EnumSet.of(Operation.RUN, Operation.SCRIPT, Operation.CACHE_KEY_FROM);
    private static final List<Need> NEEDS = List.of(
            new Need(EnumSet.of(Operation.EXCLUDE, Operation.PARENTS, Operation.LINK), COPIES, "copy", ""),
            new Need(
                    EnumSet.of(Operation.CHMOD),
                    copiesAnd(Operation.WRITE),
                    "copy or write",
                    "; for other files, use run(\"chmod ...\")"),
            new Need(
                    EnumSet.of(Operation.CHOWN),
                    copiesAnd(Operation.WRITE, Operation.MKDIR),
                    "copy, write or mkdir",
                    "; for other files, use run(\"chown ...\")"),
            new Need(
                    EnumSet.of(
                            Operation.IN_ENV,
                            Operation.JOIN_LINES,
                            Operation.WITH_CACHE,
                            Operation.WITH_SECRET,
                            Operation.WITH_SECRET_ENV,
                            Operation.WITH_SSH,
                            Operation.WITH_TMPFS,
                            Operation.WITHOUT_NETWORK),
                    RUNS,
                    "run",
                    ""),
            new Need(EnumSet.of(Operation.IN_USER), RUNS, "run", "; for the owner of files, use ::chown"));

    private IdleOperators() {}

    static void check(Scopes scopes, RuleBase program, Consumer<Diagnostic> warnings) {
        scopes.forEachEffect((effect, expands) -> {
            for (Need need : NEEDS) {
                Span span = effect.syntax().span();
                if (need.operators.contains(effect.operation())
                        && !mayHold(effect.operand(), need.steps)
                        && !isInDefinition(span, program)) {
                    warnings.accept(Diagnostic.warning(
                                    span,
                                    "`::" + effect.syntax().name() + "` has no effect, because there is no " + need.name
                                            + " inside it")
                            .withHelp("apply it to a " + need.name + ", with parentheses around several steps"
                                    + need.advice));
                }
            }
        });
    }

    private static boolean mayHold(List<Part> operand, Set<Operation> steps) {
        Set<Predicate> seen = new HashSet<>();
        for (Deque<Part> parts = new ArrayDeque<>(operand); !parts.isEmpty(); ) {
            Part part = parts.pop();
            if (part instanceof Part.Effect effect && steps.contains(effect.operation())) {
                return true;
            } else if (part instanceof Part.Call call
                    && call.predicate().kind() == Kind.LAYER
                    && seen.add(call.predicate())) {
                call.predicate().rules().forEach(rule -> parts.addAll(rule.parts()));
            } else if (part instanceof Part.Call call && call.predicate().kind() == Kind.UNKNOWN) {
                return true;
            }
            parts.addAll(Scopes.inside(part));
        }
        return false;
    }

    /** A file's own operator is written for any operand, so it may well say more than one use needs. */
    private static boolean isInDefinition(Span span, RuleBase program) {
        return program.items().stream()
                .anyMatch(item -> item instanceof Item.OperatorClause && Spans.overlap(item.span(), span));
    }

    private static Set<Operation> copiesAnd(Operation... others) {
        Set<Operation> all = EnumSet.copyOf(COPIES);
        all.addAll(List.of(others));
        return all;
    }
}
