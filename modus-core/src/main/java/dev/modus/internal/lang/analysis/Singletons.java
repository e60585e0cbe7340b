package dev.modus.internal.lang.analysis;

import dev.modus.internal.lang.builtin.Kind;
import dev.modus.internal.lang.builtin.Operation;
import dev.modus.internal.lang.syntax.Expression.Literal;
import dev.modus.internal.lang.syntax.Item;
import dev.modus.internal.lang.syntax.Term;
import dev.modus.internal.util.Suggestions;
import dev.modus.source.Diagnostic;
import dev.modus.source.Span;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Says what a variable that its clause uses only once was probably meant to be. */
public final class Singletons {
    private final Vocabulary vocabulary;
    private final Kinds kinds;

    public Singletons(Vocabulary vocabulary, Kinds kinds) {
        this.vocabulary = vocabulary;
        this.kinds = kinds;
    }

    /** Warns of each such variable in a clause. */
    public void check(Item item, Consumer<Diagnostic> warnings) {
        if (!(item instanceof Item.Clause || item instanceof Item.OperatorClause)) {
            return;
        }
        List<Term.Variable> singles = singles(item);
        for (int i = 0; i < singles.size(); i++) {
            Term.Variable variable = singles.get(i);
            // Of `Version` and a later `Verison`, only the later one is to blame.
            boolean isMisspeltLater = similar(variable, singles.subList(i + 1, singles.size())) != null;
            if (!isMisspeltLater && !Interpolations.mentions(item, variable)) {
                String message = isImage(variable)
                        ? namesImage(variable)
                        : "variable `" + variable.name() + "` is used only once";
                warnings.accept(Diagnostic.warning(variable.span(), message).withHelp(advice(item, variable)));
            }
        }
    }

    /** Warns of a word without quotes in a fact, such as {@code mode(debug)}. */
    public void checkFact(Item.Clause fact, Consumer<Diagnostic> warnings) {
        for (Term term : fact.head().terms()) {
            if (term instanceof Term.Variable variable
                    && Character.isLowerCase(variable.name().charAt(0))
                    && singles(fact).contains(variable)) {
                warnings.accept(Diagnostic.warning(variable.span(), unquoted(variable.name()))
                        .withHelp(quoting(variable.name())));
            }
        }
    }

    /** Rewords the error about a variable with no value, if its clause shows what was meant. */
    public Diagnostic explain(Item item, Diagnostic error) {
        for (Term.Variable variable : singles(item)) {
            if (variable.span().equals(error.span())) {
                return isImage(variable)
                        ? Diagnostic.error(variable.span(), namesImage(variable))
                                .withHelp(advice(item, variable))
                        : error.withHelp(advice(item, variable));
            }
        }
        for (Term.Variable variable : Occurrences.variablesOf(item)) {
            // A misspelling may be repeated, but then the name that it stands for has no use.
            String meant = variable.span().equals(error.span()) ? similar(variable, singles(item)) : null;
            if (meant != null) {
                return error.withHelp(meant);
            }
        }
        return error;
    }

    private static String unquoted(String name) {
        return "`" + name + "` has no quotes, so it is a variable, and this fact holds for any value";
    }

    private static String quoting(String name) {
        return "for text write \"" + name + "\"; for any value, `_` or `_" + name + "`";
    }

    private static List<Term.Variable> singles(Item item) {
        List<Term.Variable> variables = Occurrences.variablesOf(item);
        Map<String, Integer> counts = new HashMap<>();
        variables.forEach(variable -> counts.merge(variable.name(), 1, Integer::sum));
        variables.removeIf(variable ->
                counts.getOrDefault(variable.name(), 0) > 1 || variable.name().startsWith("_"));
        return variables;
    }

    private boolean isImage(Term.Variable variable) {
        Span span = variable.span();
        return kinds.ofName(variable.name()) == Kind.IMAGE
                && span.source()
                        .text()
                        .substring(0, span.start())
                        .stripTrailing()
                        .endsWith("from(");
    }

    private static String namesImage(Term.Variable variable) {
        return "`" + variable.name() + "` is an image rule, but as an argument it is a variable with no value";
    }

    private String advice(Item item, Term.Variable variable) {
        String name = variable.name();
        String similar = similar(variable, Occurrences.variablesOf(item));
        if (isImage(variable)) {
            return "to start from it, write `" + name + "` in place of `from(" + name + ")`; to take files from it, `"
                    + name + "::copy(...)`";
        }
        List<String> forEnvironment = new ArrayList<>();
        Calls.forEach(item, (call, operator) -> {
            Operation operation = vocabulary.operation(call, operator);
            for (int i = 0; operation != null && i < call.arity(); i++) {
                if (ArgumentLints.isExpandable(operation, i)
                        && call.terms().get(i) instanceof Term.Format format
                        && format.variables().contains(variable)) {
                    forEnvironment.add(ArgumentLints.expansionAdvice(call, name, "`\\${" + name + "}`"));
                }
            }
        });
        if (similar != null && !(name.equals("PATH") && !forEnvironment.isEmpty())) {
            return similar;
        } else if (isInserted(variable) && vocabulary.defines(new Literal(name, List.of(variable), variable.span()))) {
            return "`" + name + "` is a predicate: add the goal `" + name + "(Value)`, and insert `${Value}`";
        } else if (!forEnvironment.isEmpty()) {
            return forEnvironment.get(0);
        }
        return isInserted(variable)
                ? "add a goal that gives it a value; for the shell's variable write `\\${" + name
                        + "}`; for any text, `${_}`"
                : quoting(name);
    }

    private static @Nullable String similar(Term.Variable variable, List<Term.Variable> others) {
        return variable.name().length() < 3
                ? null
                : Suggestions.didYouMean(
                        variable.name(),
                        others.stream().map(Term.Variable::name).toList());
    }

    private static boolean isInserted(Term.Variable variable) {
        return variable.span().source().text().startsWith("${", variable.span().start() - 2);
    }
}
