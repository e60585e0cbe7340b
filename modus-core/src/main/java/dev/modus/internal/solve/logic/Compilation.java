package dev.modus.internal.solve.logic;

import dev.modus.internal.lang.analysis.Expander;
import dev.modus.internal.lang.analysis.KindChecker;
import dev.modus.internal.lang.analysis.Kinds;
import dev.modus.internal.lang.analysis.Vocabulary;
import dev.modus.internal.lang.builtin.Kind;
import dev.modus.internal.lang.syntax.Expression.Literal;
import dev.modus.internal.lang.syntax.Item;
import dev.modus.internal.lang.syntax.Names;
import dev.modus.internal.lang.syntax.Term;
import dev.modus.internal.solve.logic.Predicate.Role;
import dev.modus.internal.source.Diagnostics;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Holds the predicates while a program is compiled, or those that a query adds on top of a program. */
final class Compilation {
    private final Vocabulary vocabulary;
    private final @Nullable Compilation program;
    private final Kinds kinds;
    private final Map<String, Predicate> bySignature = new LinkedHashMap<>();
    private final List<Predicate> all = new ArrayList<>();
    private final List<Item.Clause> clauses;
    private final Expander expander;
    private int strata;

    /** Checks the kinds of the expanded clauses. */
    Compilation(Vocabulary vocabulary, @Nullable Compilation program, Expander expanded, Diagnostics diagnostics) {
        this.vocabulary = vocabulary;
        this.program = program;
        this.expander = expanded;
        this.clauses = expanded.clauses();
        this.kinds = new Kinds(vocabulary, program == null ? null : program.kinds, clauses);
        new KindChecker(vocabulary, kinds, diagnostics).check(clauses);
    }

    /** Compiles all clauses but the last {@code skipped}. */
    void compileClauses(int skipped) {
        // A helper is named after its caller, so the caller must be compiled first. The expander lists it after its
        // helpers.
        List<Item.Clause> helpers = new ArrayList<>();
        for (Item.Clause clause : clauses.subList(0, clauses.size() - skipped)) {
            if (Names.isGenerated(clause.head().name())) {
                helpers.add(clause);
            } else {
                compile(clause, predicate(clause.head(), null));
            }
        }
        for (int i = helpers.size() - 1; i >= 0; i--) {
            compile(helpers.get(i), predicate(helpers.get(i).head(), null));
        }
    }

    private void compile(Item.Clause clause, Predicate predicate) {
        List<Term> head = clause.head().terms();
        Arg[] row = new Arg[head.size()];
        boolean isRow = clause.isFact();
        for (int i = 0; isRow && i < row.length; i++) {
            if (head.get(i) instanceof Term.Constant constant) {
                row[i] = new Arg.Value(constant.value());
            } else {
                isRow = false;
            }
        }
        if (isRow) {
            predicate.add(new Rule(
                    predicate,
                    predicate.rules.size(),
                    new Tuple(row),
                    List.of(),
                    Map.of(),
                    List.of(),
                    List.of(),
                    0,
                    clause.head().span()));
        } else {
            RuleCompiler.compile(
                    this, predicate, head, clause.body(), clause.head().span());
        }
    }

    /** Orders and indexes the predicates, once all have their rules. */
    void finish(Diagnostics diagnostics) {
        strata = Stratification.assign(all, program == null ? 0 : program.strata, diagnostics);
        all.forEach(Predicate::seal);
    }

    /** The predicate that a literal calls or defines. One that the expander made takes its caller's name. */
    Predicate predicate(Literal literal, @Nullable Predicate caller) {
        String signature = literal.signature();
        boolean generated = Names.isGenerated(literal.name());
        Predicate known = program == null || generated ? null : program.bySignature.get(signature);
        if (known == null) {
            known = bySignature.get(signature);
        }
        if (known == null) {
            String name = generated && caller != null ? caller.name() : Names.written(literal.name());
            known = create(name, literal.arity(), kinds.ofName(literal.name()), generated ? Role.HELPER : Role.NAMED);
            bySignature.put(signature, known);
        }
        return known;
    }

    Predicate create(String name, int arity, Kind kind, Role role) {
        Predicate predicate = new Predicate(name, arity, kind, role);
        all.add(predicate);
        return predicate;
    }

    int nextSerial() {
        return expander.nextSerial();
    }

    List<Predicate> predicates() {
        return all;
    }

    Vocabulary vocabulary() {
        return vocabulary;
    }

    Kinds kinds() {
        return kinds;
    }
}
