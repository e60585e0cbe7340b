package dev.modus.internal.lang.analysis;

import dev.modus.internal.lang.builtin.Operation;
import dev.modus.internal.lang.syntax.Expression;
import dev.modus.internal.lang.syntax.Item;
import dev.modus.internal.lang.syntax.Term;
import dev.modus.source.Diagnostic;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Finds strings that name a variable of their rule without inserting it, such as {@code "${V}"} and {@code f"$V"}. */
public final class Interpolations {
    // The text is searched as it is written, so that an escaped `\${V}` is left alone.
    private static final Pattern MENTION =
            Pattern.compile("(?<![\\\\$])\\$(?:\\{([\\w-]++)}|\\{(\\w++)|(\\w++))|(?<![$%@#{\\\\])\\{([\\w-]++)}");
    private static final Set<String> SET_ENVIRONMENT = Set.of("set_env", "in_env", "with_secret_env");

    private final List<Item> items;
    private final Vocabulary vocabulary;
    private final Consumer<Diagnostic> warnings;
    private @Nullable Set<String> environment;

    private Interpolations(List<Item> items, Vocabulary vocabulary, Consumer<Diagnostic> warnings) {
        this.items = items;
        this.vocabulary = vocabulary;
        this.warnings = warnings;
    }

    public static void check(List<Item> items, Vocabulary vocabulary, Consumer<Diagnostic> warnings) {
        Interpolations lint = new Interpolations(items, vocabulary, warnings);
        for (Item item : items) {
            Expression body = Calls.bodyOf(item);
            if (body != null) {
                Set<String> variables = new HashSet<>();
                Occurrences.variablesOf(item).forEach(variable -> variables.add(variable.name()));
                variables.remove("_");
                lint.check(body, variables, false);
            }
        }
    }

    /** Whether a string of the item names the variable without inserting it, or may. */
    static boolean mentions(Item item, Term.Variable variable) {
        for (Matcher mention = MENTION.matcher(item.span().text()); mention.find(); ) {
            int at = item.span().start() + mention.start();
            boolean isItself = at < variable.span().start()
                    && variable.span().start() < at + mention.group().length();
            if (!isItself && name(mention).equals(variable.name())) {
                return true;
            }
        }
        return false;
    }

    private void check(Expression expression, Set<String> variables, boolean expands) {
        if (variables.isEmpty()) {
            return;
        }
        Operation operation = expression instanceof Expression.Apply apply
                ? vocabulary.operation(apply.operator(), true)
                : expression instanceof Expression.Literal call ? vocabulary.operation(call, false) : null;
        for (Expression child : expression.children()) {
            check(child, variables, expands || operation == Operation.EXPAND);
        }
        List<Term> terms = expression.terms();
        for (int i = 0; i < terms.size(); i++) {
            // No shell ever reads the name of a base, a tag, a path or a setting.
            boolean staysText = operation == Operation.FROM
                    || operation == Operation.TAG
                    || (operation != null && !expands && ArgumentLints.isExpandable(operation, i));
            check(terms.get(i), variables, staysText);
        }
    }

    private void check(Term term, Set<String> variables, boolean staysText) {
        if (term instanceof Term.ListOf list) {
            list.items().forEach(item -> check(item, variables, staysText));
            return;
        }
        String text = term.span().text();
        if (text.indexOf('$') < 0 && text.indexOf('{') < 0) {
            return;
        }
        boolean formatted = term instanceof Term.Format;
        for (Matcher mention = MENTION.matcher(text); mention.find(); ) {
            String name = name(mention);
            boolean isPlainBraces = mention.group(4) != null;
            boolean isSlip = formatted ? mention.group(1) == null : !isPlainBraces;
            if (isSlip && variables.contains(name) && (isPlainBraces || staysText || !shellKnows(name, text))) {
                warnings.accept(warning(term, mention, name, staysText));
                return;
            }
        }
    }

    private static Diagnostic warning(Term term, Matcher mention, String name, boolean staysText) {
        String inserted = "`${" + name + "}`";
        String written = "`" + mention.group() + (mention.group(2) == null ? "`" : "...}`");
        String fix = term instanceof Term.Format
                ? "write " + inserted
                : "put `f` before the opening quote" + (mention.group(1) == null ? ", and write " + inserted : "");
        String other = mention.group(4) != null
                ? "; to keep the text, rename the variable"
                : staysText ? "" : "; for the shell's variable, write `\\${" + name + "}` in an f-string";
        return Diagnostic.warning(
                        term.span(),
                        written + " does not insert the variable `" + name + "`"
                                + (term instanceof Term.Format ? "" : ", because this is not an f-string"))
                .withHelp(fix + other);
    }

    private static String name(Matcher mention) {
        int group = 1;
        while (mention.group(group) == null) {
            group++;
        }
        return mention.group(group);
    }

    /** Whether the command itself or some step of the file gives the shell a variable of this name. */
    private boolean shellKnows(String name, String command) {
        if (environment == null) {
            Set<String> names = new HashSet<>();
            for (Item item : items) {
                Calls.forEach(item, (call, operator) -> {
                    int position = call.name().equals("with_secret_env") ? 1 : 0;
                    if (SET_ENVIRONMENT.contains(call.name())
                            && call.arity() > position
                            && call.terms().get(position) instanceof Term.Constant key) {
                        names.add(key.value());
                    }
                });
            }
            environment = names;
        }
        // In `make V=${V}`, the name is only an argument, and its value is the slip.
        String assigns = "(?<![\\w-])" + name + "=(?!\\\\?[\"']?\\$\\{?" + name
                + "\\b)|\\b(?:for|read(?: +-?\\w+){0,9}) +" + name + "\\b";
        boolean copiesVariable = command.startsWith("f") && command.contains(name + "=${" + name + "}");
        return environment.contains(name)
                || copiesVariable
                || Pattern.compile(assigns).matcher(command).find();
    }
}
