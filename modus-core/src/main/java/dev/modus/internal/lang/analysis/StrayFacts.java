package dev.modus.internal.lang.analysis;

import dev.modus.internal.lang.builtin.Kind;
import dev.modus.internal.lang.builtin.Operation;
import dev.modus.internal.lang.syntax.Expression;
import dev.modus.internal.lang.syntax.Expression.Literal;
import dev.modus.internal.lang.syntax.Item;
import dev.modus.internal.lang.syntax.Term;
import dev.modus.source.Diagnostic;
import dev.modus.source.Span;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Finds facts that were meant as something else. A dot in place of {@code ,} or {@code ::} turns the rest of a rule into
 * a fact, and so does a directive without its {@code :-}.
 */
public final class StrayFacts {
    private static final Set<String> DIRECTIVES = Set.of("include", "facts", "param", "default", "test");

    private final List<Item> items;
    private final Vocabulary vocabulary;
    private final Kinds kinds;
    private @Nullable Set<String> called;

    private StrayFacts(List<Item> items, Vocabulary vocabulary, Kinds kinds) {
        this.items = items;
        this.vocabulary = vocabulary;
        this.kinds = kinds;
    }

    public static void check(List<Item> items, Vocabulary vocabulary, Kinds kinds, Consumer<Diagnostic> warnings) {
        StrayFacts lint = new StrayFacts(items, vocabulary, kinds);
        Item rule = null;
        for (int i = 0; i < items.size(); i++) {
            Item item = items.get(i);
            Diagnostic warning = null;
            if (item instanceof Item.Clause fact && fact.isFact()) {
                warning = lint.asDirective(fact.head());
                if (warning == null && rule != null && lint.continues(rule, fact.head(), i)) {
                    warning = lint.cutOff(rule, fact.head(), i);
                }
                rule = warning == null ? null : rule;
            } else if (item instanceof Item.OperatorClause clause
                    && clause.body() instanceof Expression.And all
                    && all.children().isEmpty()
                    && rule != null
                    && lint.isAttached(rule, i)) {
                warning = lint.cutOff(rule, clause.head(), i);
            } else {
                rule = item instanceof Item.Clause || item instanceof Item.OperatorClause ? item : null;
            }
            if (warning != null) {
                warnings.accept(warning);
            }
        }
    }

    private @Nullable Diagnostic asDirective(Literal fact) {
        if (!DIRECTIVES.contains(fact.name()) || !fact.span().text().startsWith(fact.name() + "(")) {
            return null;
        }
        // `default("x").` is an ordinary fact, since that directive never takes a string alone.
        boolean fits = fact.name().equals("include")
                ? fact.arity() == 1 && fact.terms().get(0) instanceof Term.Constant
                : fact.terms().stream().anyMatch(term -> term instanceof Term.Variable name && !name.isAnonymous());
        return !fits || isCalled(fact)
                ? null
                : Diagnostic.warning(fact.span(), "this is a fact named `" + fact.name() + "`, not a directive")
                        .withHelp("a directive starts with `:-`: write `:- "
                                + fact.span().text() + ".`");
    }

    /** Whether the fact at an index reads as one more goal of the rule before it. */
    private boolean continues(Item rule, Literal fact, int index) {
        Literal head = rule instanceof Item.Clause clause ? clause.head() : ((Item.OperatorClause) rule).head();
        // A written fact has a dot after its head. One from a data file or a parameter does not.
        boolean isWritten = fact.span().end() < items.get(index).span().end();
        if (!isWritten
                || head.name().equals(fact.name())
                || !rule.span().source().equals(fact.span().source())) {
            return false;
        }
        boolean attached = isAttached(rule, index);
        boolean startsGroup = index + 1 < items.size()
                && items.get(index + 1) instanceof Item.Clause next
                && next.head().signature().equals(fact.signature());
        if (rule instanceof Item.Clause && kinds.ofName(head.name()) == Kind.LOGIC) {
            return attached && !startsGroup && sharesVariable(rule, fact);
        } else if (kinds.ofName(fact.name()) == Kind.LAYER) {
            // A fact among a layer's rules is a case that adds nothing, such as `extras("slim").`
            return fact.arity() == 0
                    ? attached || !startsGroup
                    : !startsGroup && (attached || (isOnNextLine(index) && callsRule(fact)));
        } else if (isStep(fact) || vocabulary.knows(fact, true)) {
            // A file may have facts of its own that are named like a step, such as `tag("1.0").`
            return fact.name().contains("_")
                    ? attached || !isCalled(fact)
                    : !isCalled(fact) && (attached || !startsGroup);
        }
        return attached && !startsGroup && (sharesVariable(rule, fact) || (fact.arity() == 0 && !isCalled(fact)));
    }

    /** Whether the item at an index is on the line where the one before it ends, or is indented below the rule. */
    private boolean isAttached(Item rule, int index) {
        Span before = items.get(index - 1).span();
        Span span = items.get(index).span();
        return before.source().equals(span.source())
                && (lastLine(before) == span.line()
                        || span.column() > rule.span().column());
    }

    private boolean isOnNextLine(int index) {
        return items.get(index).span().line() == lastLine(items.get(index - 1).span()) + 1;
    }

    private static int lastLine(Span span) {
        return span.source().span(span.end() - 1, span.end()).line();
    }

    /** Whether some rule would take the fact's arguments, as {@code install(P) :- ...} takes {@code install("curl")}. */
    private boolean callsRule(Literal fact) {
        return items.stream()
                        .anyMatch(item -> item instanceof Item.Clause rule
                                && !rule.isFact()
                                && rule.head().signature().equals(fact.signature())
                                && rule.head().terms().stream().allMatch(term -> term instanceof Term.Variable))
                && fact.terms().stream()
                        .noneMatch(term -> term instanceof Term.Variable variable && variable.isAnonymous());
    }

    private Diagnostic cutOff(Item rule, Literal fact, int index) {
        Span before = items.get(index - 1).span();
        boolean isClause = items.get(index) instanceof Item.Clause;
        Operation operator = Operation.named(fact.name(), true);
        boolean isOperator = isClause && vocabulary.knows(fact, true) && !isStep(fact);
        String joint =
                isOperator ? "`::`" : isClause && operator != null && operator.isSetting() ? "`,` or `::`" : "`,`";
        return Diagnostic.warning(
                        fact.span(),
                        "the dot before this ends the rule, so `" + fact.name() + "` is "
                                + (isClause ? "a fact" : "a definition") + " of its own")
                .withNote(rule.span().source().span(before.end() - 1, before.end()), "the dot")
                .withHelp("to make it part of the rule, write " + joint + " in place of the dot");
    }

    private static boolean isStep(Literal fact) {
        Operation step = Operation.named(fact.name(), false);
        return step != null && step.accepts(fact.arity());
    }

    private static boolean sharesVariable(Item rule, Literal fact) {
        Set<String> names = new HashSet<>();
        Occurrences.variablesOf(rule).forEach(variable -> names.add(variable.name()));
        Occurrences inFact = new Occurrences(List.of(), fact);
        return fact.terms().stream()
                .anyMatch(term -> term instanceof Term.Variable variable
                        && !variable.name().startsWith("_")
                        && inFact.isSingle(variable)
                        && names.contains(variable.name()));
    }

    private boolean isCalled(Literal fact) {
        if (called == null) {
            Set<String> signatures = new HashSet<>();
            for (Item item : items) {
                Calls.forEach(item, (call, operator) -> {
                    if (!operator) {
                        signatures.add(call.signature());
                    }
                });
            }
            called = signatures;
        }
        return called.contains(fact.signature());
    }
}
