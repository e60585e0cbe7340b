package dev.modus.internal.lang.analysis;

import dev.modus.internal.lang.builtin.Operation;
import dev.modus.internal.lang.syntax.Expression;
import dev.modus.internal.lang.syntax.Expression.Literal;
import dev.modus.internal.lang.syntax.Item;
import dev.modus.internal.lang.syntax.Term;
import dev.modus.source.Diagnostic;
import java.util.function.Consumer;
import java.util.regex.Pattern;

/** Finds unknown names, and commands that have no effect, for {@code modus check}. */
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
        Expression body = Calls.bodyOf(item);
        if (body != null) {
            checkCalls(body, item instanceof Item.OperatorClause clause ? clause.operand() : "");
        }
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
