package dev.modus.internal.lang.analysis;

import dev.modus.internal.lang.builtin.Operation;
import dev.modus.internal.lang.syntax.Expression;
import dev.modus.internal.lang.syntax.Expression.Literal;
import dev.modus.internal.lang.syntax.Item;
import dev.modus.internal.lang.syntax.Term;
import dev.modus.internal.util.Suggestions;
import dev.modus.source.Diagnostic;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.regex.Pattern;

/**
 * Finds what {@code modus check} reports about the text as written: unknown names, and legal code that is probably a
 * mistake.
 */
public final class Lints {
    private static final String WORDS = "(?:[^\\n;&|<>`'\"(]|'[^']*+'|\"[^\"`(]*+\")*+[\\s;]*+";
    private static final Pattern LONE_CD = Pattern.compile("\\s*+cd(?:[ \\t]" + WORDS + ")?");
    private static final Pattern LONE_EXPORT = Pattern.compile("\\s*+export[ \\t]" + WORDS);

    private final Vocabulary vocabulary;
    private final Consumer<Diagnostic> findings;

    public Lints(Vocabulary vocabulary, Consumer<Diagnostic> findings) {
        this.vocabulary = vocabulary;
        this.findings = findings;
    }

    public void check(Item item) {
        switch (item.type()) {
            case CLAUSE -> {
                Item.Clause clause = (Item.Clause) item;
                check(clause.head().terms(), clause.body(), "");
            }
            case OPERATOR_CLAUSE -> {
                Item.OperatorClause clause = (Item.OperatorClause) item;
                check(clause.head().terms(), clause.body(), clause.operand());
            }
            case TEST -> checkCalls(((Item.Test) item).goal(), "");
            case DEFAULT -> checkCalls(((Item.Default) item).query(), "");
            case INCLUDE, FACTS, PARAM -> {}
        }
    }

    private void check(List<Term> head, Expression body, String operand) {
        checkCalls(body, operand);
        List<Term.Variable> variables = new ArrayList<>();
        head.forEach(term -> term.forEachVariable(variables::add));
        body.forEachVariable(variables::add);
        Occurrences occurrences = new Occurrences(head, body);
        for (Term.Variable variable : variables) {
            if (occurrences.isSingle(variable) && !variable.name().startsWith("_")) {
                String similar = variable.name().length() < 3
                        ? null
                        : Suggestions.didYouMean(
                                variable.name(),
                                variables.stream().map(Term.Variable::name).toList());
                findings.accept(
                        Diagnostic.warning(variable.span(), "variable `" + variable.name() + "` is used only once")
                                .withHelp(similar != null ? similar : singletonAdvice(variable)));
            }
        }
    }

    private static String singletonAdvice(Term.Variable variable) {
        String name = variable.name();
        return variable.span().source().text().startsWith("${", variable.span().start() - 2)
                ? "for the shell's variable write `\\${" + name + "}`; for any text, `${_}`"
                : "for text write \"" + name + "\"; for any value, `_` or `_" + name + "`";
    }

    private void checkCalls(Expression expression, String operand) {
        if (expression instanceof Literal call && !Expander.isMention(call, operand)) {
            if (!vocabulary.knows(call, false)) {
                findings.accept(vocabulary.unknown(call, false));
            } else if (vocabulary.operation(call, false) == Operation.RUN) {
                checkCommand(call);
            }
        } else if (expression instanceof Expression.Apply apply && !vocabulary.knows(apply.operator(), true)) {
            findings.accept(vocabulary.unknown(apply.operator(), true));
        }
        for (Expression child : expression.children()) {
            checkCalls(child, operand);
        }
    }

    private void checkCommand(Literal run) {
        Term term = run.terms().get(0);
        String command = term instanceof Term.Constant constant
                ? constant.value()
                : term instanceof Term.Format format ? String.join("x", format.pieces()) : "";
        if (LONE_CD.matcher(command).matches()) {
            findings.accept(Diagnostic.warning(run.span(), "this `cd` has no effect: each run starts a new shell")
                    .withHelp("use ::in_workdir on the layers, or ::set_workdir on the image"));
        } else if (LONE_EXPORT.matcher(command).matches()) {
            findings.accept(Diagnostic.warning(run.span(), "this `export` has no effect: each run starts a new shell")
                    .withHelp("use ::in_env on the layers, or ::set_env on the image"));
        }
    }
}
