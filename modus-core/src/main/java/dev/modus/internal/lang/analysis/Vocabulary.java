package dev.modus.internal.lang.analysis;

import dev.modus.internal.lang.builtin.Builtin;
import dev.modus.internal.lang.builtin.Operation;
import dev.modus.internal.lang.builtin.Signature;
import dev.modus.internal.lang.load.Definitions;
import dev.modus.internal.lang.load.Definitions.Declaration;
import dev.modus.internal.lang.syntax.Expression.Literal;
import dev.modus.internal.lang.syntax.Item;
import dev.modus.internal.lang.syntax.Names;
import dev.modus.internal.lang.syntax.Printer;
import dev.modus.internal.lang.syntax.SyntaxHints;
import dev.modus.internal.util.Suggestions;
import dev.modus.internal.util.Text;
import dev.modus.source.Diagnostic;
import dev.modus.source.Span;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** What each name in a program refers to. A program's own definitions come before the built-ins. */
public final class Vocabulary {
    // For each name, the first definition of each arity.
    private final Map<String, Map<Integer, Span>> predicates = new LinkedHashMap<>();
    private final Map<String, List<Item.OperatorClause>> operators = new LinkedHashMap<>();
    private final Map<String, Builtin> builtins = new LinkedHashMap<>();

    public Vocabulary(Definitions definitions, List<Builtin> provided, Consumer<Diagnostic> errors) {
        for (Builtin builtin : provided) {
            builtins.put(builtin.word() + "/" + builtin.parameters().size(), builtin);
        }
        for (Declaration data : definitions.declared()) {
            define(data.name(), data.arity(), data.span(), errors);
        }
        for (Item item : definitions.items()) {
            if (item instanceof Item.Clause clause) {
                define(
                        clause.head().name(),
                        clause.head().arity(),
                        clause.head().span(),
                        errors);
            } else if (item instanceof Item.OperatorClause clause) {
                Literal head = clause.head();
                operators
                        .computeIfAbsent(head.signature(), signature -> new ArrayList<>())
                        .add(clause);
                refuseReserved(Operation.named(head.name(), true), head.arity(), head.span(), errors);
            }
        }
    }

    private void define(String name, int arity, Span span, Consumer<Diagnostic> errors) {
        if (predicates.computeIfAbsent(name, first -> new TreeMap<>()).putIfAbsent(arity, span) == null) {
            if (Operation.isReservedStep(name)) {
                refuseReserved(Operation.named(name, false), arity, span, errors);
            }
            refuseReserved(builtins.get(name + "/" + arity), arity, span, errors);
        }
    }

    private static void refuseReserved(
            @Nullable Signature provided, int arity, Span span, Consumer<Diagnostic> errors) {
        if (provided != null && provided.reserves(arity)) {
            errors.accept(
                    Diagnostic.error(span, "`" + provided.word() + "` is a built-in and cannot be defined")
                            .withHelp(
                                    "choose another name; a step belongs in a rule's body, after `:-` or `,`, and a dot ends that body"));
        }
    }

    /** Whether the program defines the predicate that the literal calls. */
    public boolean defines(Literal call) {
        Map<Integer, Span> arities = predicates.getOrDefault(call.name(), Map.of());
        return arities.containsKey(call.arity())
                || arities.containsKey(Declaration.ANY_ARITY)
                || Names.isGenerated(call.name());
    }

    /** The built-in logic that the literal calls, if any. */
    public @Nullable Builtin builtin(Literal call) {
        return defines(call) ? null : builtins.get(call.signature());
    }

    /** The step or the built-in operator that the literal calls, if any. */
    public @Nullable Operation operation(Literal call, boolean operator) {
        boolean own = operator
                ? operators.containsKey(call.signature())
                : defines(call) || builtins.containsKey(call.signature());
        Operation operation = own ? null : Operation.named(call.name(), operator);
        return operation != null && operation.accepts(call.arity()) ? operation : null;
    }

    /** The clauses of the program's own operator; empty when it has none of that name and arity. */
    List<Item.OperatorClause> clausesOf(Literal operator) {
        return operators.getOrDefault(operator.signature(), List.of());
    }

    boolean knows(Literal call, boolean operator) {
        return operation(call, operator) != null
                || (operator ? !clausesOf(call).isEmpty() : defines(call) || builtin(call) != null);
    }

    /** The names that can be written as a predicate, or else after {@code ::}. */
    public Set<String> names(boolean operator) {
        Set<String> names = new TreeSet<>(operator ? Set.of() : predicates.keySet());
        provided(operator).forEach(each -> names.add(each.word()));
        if (operator) {
            operators
                    .values()
                    .forEach(clauses -> names.add(clauses.get(0).head().name()));
        }
        return names;
    }

    /** The error for a call of something that does not exist. */
    public Diagnostic unknown(Literal call, boolean operator) {
        String what = (operator ? "operator `" : "predicate `") + call.name() + "`";
        if (names(operator).contains(call.name())) {
            Diagnostic error =
                    Diagnostic.error(call.span(), what + " does not take " + Text.count(call.arity(), "argument"));
            return operator ? withOperatorArities(error, call.name()) : withPredicateArities(error, call.name());
        }
        Diagnostic error = Diagnostic.error(call.span(), "unknown " + what);
        if (names(!operator).contains(call.name())) {
            return error.withHelp(
                    operator
                            ? "`" + call.name() + "` is a predicate: put `,` before it, not `::`"
                            : "`" + call.name() + "` is an operator: write (...)::" + Printer.CANONICAL.print(call));
        }
        String nearest = Suggestions.didYouMean(call.name(), names(operator));
        if (nearest == null && operator) {
            // `::user` may mean `::set_user`. The space is there because an exact match is never suggested.
            nearest = Suggestions.didYouMean("set_" + call.name() + " ", names(true));
        }
        return error.withHelp(nearest != null ? nearest : SyntaxHints.forWord(call.name()));
    }

    private Diagnostic withPredicateArities(Diagnostic error, String name) {
        Diagnostic noted = error;
        for (Map.Entry<Integer, Span> defined :
                predicates.getOrDefault(name, Map.of()).entrySet()) {
            noted = noted.withNote(defined.getValue(), "defined with " + Text.count(defined.getKey(), "argument"));
        }
        return withUsage(noted, name, false);
    }

    private Diagnostic withOperatorArities(Diagnostic error, String name) {
        Diagnostic noted = error;
        for (List<Item.OperatorClause> clauses : operators.values()) {
            Literal head = clauses.get(0).head();
            if (head.name().equals(name)) {
                noted = noted.withNote(head.span(), "defined with " + Text.count(head.arity(), "argument"));
            }
        }
        return withUsage(noted, name, true);
    }

    private Diagnostic withUsage(Diagnostic error, String name, boolean operator) {
        return provided(operator).stream()
                .filter(each -> each.word().equals(name))
                .findFirst()
                .map(each -> error.withHelp("write " + (operator ? "::" : "") + each.usage()))
                .orElse(error);
    }

    private List<Signature> provided(boolean operator) {
        List<Signature> all = new ArrayList<>(operator ? List.of() : builtins.values());
        for (Operation operation : Operation.values()) {
            if (operation.canBeWritten(operator)) {
                all.add(operation);
            }
        }
        return all;
    }
}
