package dev.modus.internal.editor;

import dev.modus.Program;
import dev.modus.internal.editor.Mention.Role;
import dev.modus.internal.lang.syntax.Item;
import dev.modus.internal.lang.syntax.Term;
import dev.modus.source.ModusException;
import java.time.Instant;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Gathers the strings that an argument is known to take. The solver knows them best. Where it fails, because the
 * predicate needs an input or is slow, they are read from the heads, and from the calls that a head's variable is passed to.
 */
final class KnownValues {
    private record Argument(Role role, CallPattern call, int position) {}

    // Each argument costs a pass over the program, and a chain of rules can be thousands long.
    private static final int MOST_ARGUMENTS = 100;

    private final Analysis analysis;
    private final Instant deadline;
    private final Set<Argument> visited = new HashSet<>();
    private final Set<String> values = new LinkedHashSet<>();

    KnownValues(Analysis analysis, Instant deadline) {
        this.analysis = analysis;
        this.deadline = deadline;
    }

    Set<String> values() {
        return values;
    }

    /** Adds the values of one argument. More arguments may be yet to come, so each longer arity counts too. */
    void addArgument(Mention call, int position) {
        List<Term> written = call.defines() ? List.of() : call.arguments();
        for (int arity : arities(call)) {
            if (arity >= call.arity()) {
                add(new Argument(call.role(), CallPattern.of(call.name(), written, arity), position));
            }
        }
    }

    /** Adds the values of each argument that a clause passes the variable as. */
    void addVariable(OutlineItem clause, String variable) {
        for (Mention call : clause.mentions()) {
            for (int i = 0; i < call.arguments().size() && !call.defines(); i++) {
                if (call.arguments().get(i) instanceof Term.Variable each
                        && each.name().equals(variable)) {
                    add(new Argument(call.role(), CallPattern.of(call.name(), call.arguments(), call.arity()), i));
                }
            }
        }
    }

    private Set<Integer> arities(Mention call) {
        Set<Integer> arities = new LinkedHashSet<>();
        Navigation.namedLike(analysis, call)
                .forEach(item -> arities.add(Objects.requireNonNull(item.head()).arity()));
        if (call.role() == Role.PREDICATE) {
            heads(call.name()).forEach(head -> arities.add(head.size()));
        }
        return arities;
    }

    private void add(Argument argument) {
        if (visited.size() >= MOST_ARGUMENTS || !visited.add(argument)) {
            return;
        }
        CallPattern call = argument.call();
        List<OutlineItem> rules = analysis.items()
                .filter(item -> item.isRule()
                        && item.head() != null
                        && item.head().role() == argument.role()
                        && item.head().name().equals(call.name())
                        && call.fits(item.head().arguments()))
                .toList();
        if (argument.role() == Role.PREDICATE) {
            if (!rules.isEmpty() && addAnswers(argument)) {
                return;
            }
            heads(call.name()).stream().filter(call::fits).forEach(head -> addIfString(head.get(argument.position())));
        }
        for (OutlineItem rule : rules) {
            Term term = Objects.requireNonNull(rule.head()).arguments().get(argument.position());
            addIfString(term);
            if (term instanceof Term.Variable variable && !variable.isAnonymous()) {
                addVariable(rule, variable.name());
            }
        }
    }

    private boolean addAnswers(Argument argument) {
        Program program = analysis.program().orElse(null);
        if (program == null || Instant.now().isAfter(deadline)) {
            return false;
        }
        try {
            List<List<String>> answers = argument.call().answers(program, deadline);
            answers.forEach(answer -> values.add(answer.get(argument.position())));
            return !answers.isEmpty();
        } catch (ModusException unsolved) {
            return false;
        }
    }

    /** The arguments of each head of that name, with the rows of data files and the defaults of parameters. */
    private List<List<Term>> heads(String name) {
        // The parser drops the clause after a half-written one, and the outline has no data, so both are read.
        Stream<List<Term>> written = analysis.items()
                .filter(OutlineItem::isClause)
                .flatMap(item -> Stream.ofNullable(item.head()))
                .filter(head -> head.role() == Role.PREDICATE && head.name().equals(name))
                .map(Mention::arguments);
        Stream<List<Term>> loaded = analysis.definitions().all(Item.Clause.class).stream()
                .filter(clause -> clause.head().name().equals(name))
                .map(clause -> clause.head().terms());
        return Stream.concat(written, loaded).toList();
    }

    private void addIfString(Term term) {
        if (term instanceof Term.Constant constant) {
            values.add(constant.value());
        }
    }
}
