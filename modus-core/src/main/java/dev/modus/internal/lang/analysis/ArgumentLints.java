package dev.modus.internal.lang.analysis;

import dev.modus.internal.lang.builtin.Operation;
import dev.modus.internal.lang.syntax.Expression.Literal;
import dev.modus.internal.lang.syntax.Term;
import dev.modus.source.Diagnostic;
import java.util.EnumSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Finds arguments that would work in a Dockerfile and are plain text here: {@code $NAME}, and a URL to copy from. */
public final class ArgumentLints {
    private static final Set<String> EXPANDABLE = Set.of(
            "Key",
            "Value",
            "User",
            "Owner",
            "Directory",
            "Source",
            "Destination",
            "Target",
            "Path",
            "Port",
            "Signal",
            "Id",
            "[Pattern, ...]");
    private static final Set<Operation> WITHOUT_SHELL =
            EnumSet.of(Operation.SET_ENTRYPOINT, Operation.SET_CMD, Operation.RUN);
    private static final Set<Operation> READ_CONTEXT = EnumSet.of(Operation.COPY, Operation.UNPACK, Operation.MOUNT);
    // A dollar sign inside a word, as in `Outer$Inner.class`, counts only before braces or capitals.
    private static final Pattern VARIABLE = Pattern.compile(
            "\\$\\{([A-Za-z_]\\w*+)[^}]{0,80}+}|(?<![\\w$])\\$([A-Za-z_]\\w*+)(?!\\$\\w*[a-z])|\\$([A-Z_][A-Z_0-9]++)\\b");
    private static final Pattern URL = Pattern.compile("(?i)(?:https?|ftp|git|ssh)://|git@[\\w.-]++:");

    private ArgumentLints() {}

    /**
     * Checks one step or operator.
     *
     * @param expands whether it stands inside {@code ::expand}
     * @param values gives a variable's value, or null if that is not known
     */
    public static void check(
            Operation operation,
            Literal call,
            boolean expands,
            Function<String, @Nullable String> values,
            Consumer<Diagnostic> warnings) {
        for (int i = 0; i < call.arity(); i++) {
            Term argument = call.terms().get(i);
            List<Term> terms = argument instanceof Term.ListOf list ? list.items() : List.of(argument);
            if (WITHOUT_SHELL.contains(operation) && (operation != Operation.RUN || argument instanceof Term.ListOf)) {
                checkWords(call, terms, values, warnings);
            } else if (operation == Operation.WRITE && i == 2 && !expands && !terms.isEmpty()) {
                warnings.accept(
                        Diagnostic.warning(argument.span(), "the option \"expand\" has no effect outside `::expand`")
                                .withHelp("write `write(...)::expand`"));
            } else if (isExpandable(operation, i)) {
                for (Term term : terms) {
                    String text = text(term, values);
                    if (i == 0
                            && READ_CONTEXT.contains(operation)
                            && text.indexOf(':') > 0
                            && URL.matcher(text).lookingAt()) {
                        warnings.accept(url(call, term, text));
                    } else if (!expands && text.indexOf('$') >= 0) {
                        checkDollar(call, term, text, warnings);
                    }
                }
            }
        }
    }

    /** Whether {@code ::expand} applies to an argument. */
    static boolean isExpandable(Operation operation, int position) {
        return EXPANDABLE.contains(operation.parameters().get(position));
    }

    /** How to get the image's variable into a setting or a path. {@code spelling} is how to write it there. */
    static String expansionAdvice(Literal call, String name, String spelling) {
        String expand = "put " + spelling + " inside `::expand`, as in `" + call.name() + "(...)::expand`";
        boolean setsPath = call.name().equals("set_env")
                && call.terms().get(0) instanceof Term.Constant key
                && key.value().equals("PATH");
        return setsPath && name.equals("PATH")
                ? "use prepend_path(Directory) or append_path(Directory), or " + expand
                : "to use the image's variable, " + expand;
    }

    private static void checkDollar(Literal call, Term term, String text, Consumer<Diagnostic> warnings) {
        Matcher variable = VARIABLE.matcher(text);
        if (variable.find()) {
            String name = variable.group(variable.group(1) != null ? 1 : variable.group(2) != null ? 2 : 3);
            String written = "`" + variable.group() + "`";
            warnings.accept(Diagnostic.warning(term.span(), written + " stays plain text in `" + call.name() + "`")
                    .withHelp(expansionAdvice(call, name, "the step")));
        }
    }

    /** A word such as {@code $OPTIONS} reaches the program as it is, unless a shell reads it. */
    private static void checkWords(
            Literal call, List<Term> words, Function<String, @Nullable String> values, Consumer<Diagnostic> warnings) {
        for (Term word : words) {
            String text = text(word, values);
            if (text.endsWith("sh") || text.endsWith("envsubst") || text.equals("-c")) {
                return;
            }
            boolean isMeant = word instanceof Term.Format && word.span().text().contains("\\$");
            Matcher variable =
                    text.indexOf('$') < 0 || text.indexOf(' ') >= 0 || isMeant ? null : VARIABLE.matcher(text);
            if (variable != null && variable.find()) {
                String withShell =
                        call.name().equals("run") ? "run" : call.name().replace("set_", "set_shell_");
                warnings.accept(Diagnostic.warning(
                                word.span(),
                                "`" + variable.group() + "` stays plain text, because `" + call.name()
                                        + "` starts no shell here")
                        .withHelp("give the whole command as one string to `" + withShell + "`"));
                return;
            }
        }
    }

    private static Diagnostic url(Literal call, Term term, String text) {
        boolean isRepository = text.startsWith("git") || text.startsWith("ssh") || text.endsWith(".git");
        return Diagnostic.warning(
                        term.span(), "`" + call.name() + "` reads the build context, and does not fetch a URL")
                .withHelp("write " + (isRepository ? "git(Url, Ref)" : "download(Url)") + "::" + call.name()
                        + (isRepository
                                ? "(\"/\", Destination)"
                                : "(\"/NAME\", Destination), where NAME is the last part of the URL"));
    }

    /** The text of a term, with a mark in place of each unknown value. */
    private static String text(Term term, Function<String, @Nullable String> values) {
        if (term instanceof Term.Format format) {
            StringBuilder text = new StringBuilder(format.pieces().get(0));
            for (int i = 0; i < format.variables().size(); i++) {
                text.append(text(format.variables().get(i), values))
                        .append(format.pieces().get(i + 1));
            }
            return text.toString();
        }
        return term instanceof Term.Variable variable
                ? Objects.requireNonNullElse(values.apply(variable.name()), "?")
                : ((Term.Constant) term).value();
    }
}
