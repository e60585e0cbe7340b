package dev.modus.internal.solve.logic;

import dev.modus.internal.lang.analysis.Expander;
import dev.modus.internal.lang.analysis.Kinds;
import dev.modus.internal.lang.analysis.OperatorCycles;
import dev.modus.internal.lang.analysis.Vocabulary;
import dev.modus.internal.lang.builtin.Builtin;
import dev.modus.internal.lang.load.Definitions;
import dev.modus.internal.lang.syntax.Expression;
import dev.modus.internal.lang.syntax.Item;
import dev.modus.internal.source.Diagnostics;
import dev.modus.internal.util.Graphs;
import dev.modus.source.Limits;
import java.util.HashSet;
import java.util.List;

/** A compiled program. It never changes, so any number of threads can ask it questions. */
public final class RuleBase {
    private final Compilation compilation;
    private final List<String> parameters;
    private final List<Item> items;

    /** Compiles the definitions, adding each fault to the diagnostics. With a fault, it must not be solved. */
    public RuleBase(Definitions definitions, List<Builtin> builtins, Limits limits, Diagnostics diagnostics) {
        Vocabulary vocabulary = new Vocabulary(definitions, builtins, diagnostics);
        Diagnostics cycles = new Diagnostics();
        OperatorCycles.check(definitions.all(Item.OperatorClause.class), cycles);
        cycles.throwIfErrors();
        Expander expander = new Expander(vocabulary, limits);
        definitions.all(Item.Clause.class).forEach(expander::add);
        compilation = new Compilation(vocabulary, null, expander, diagnostics);
        compilation.compileClauses(0);
        definitions.unsetParameters().forEach(parameter -> UnsetParameters.compile(compilation, parameter));
        compilation.finish(diagnostics);
        items = definitions.items();
        parameters =
                definitions.all(Item.Param.class).stream().map(Item.Param::name).toList();
    }

    public Vocabulary vocabulary() {
        return compilation.vocabulary();
    }

    public Kinds kinds() {
        return compilation.kinds();
    }

    /** The clauses and directives as they are written. */
    public List<Item> items() {
        return items;
    }

    /** The names of the parameters, in written order. */
    public List<String> parameters() {
        return parameters;
    }

    /** All predicates, helpers included. */
    public List<Predicate> predicates() {
        return compilation.predicates();
    }

    /** Compiles a query. It is refused if it is ill-kinded, or can reach an unknown name. */
    public CompiledQuery ask(Expression query, List<String> parameters, Limits limits) {
        Diagnostics diagnostics = new Diagnostics();
        CompiledQuery compiled = new QueryCompiler(compilation, limits, diagnostics).compile(query, parameters);
        for (Predicate reached : Graphs.postOrder(List.of(compiled.predicate()), Predicate::callees, new HashSet<>())) {
            reached.unknownNames.forEach(unknown -> diagnostics.accept(unknown.get()));
        }
        diagnostics.throwIfErrors();
        return compiled;
    }
}
