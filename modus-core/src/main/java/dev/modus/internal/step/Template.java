package dev.modus.internal.step;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Text in which variables stand for their values, as in a Dockerfile: {@code $NAME}, {@code ${NAME}} and the family of
 * {@code ${NAME:-default}}. Adjacent texts are joined, so equal templates have equal pieces.
 */
public record Template(List<Piece> pieces) {
    public static final Template EMPTY = new Template(List.of());

    /** Plain text, or a variable. */
    public sealed interface Piece {}

    public record Plain(String text) implements Piece {}

    /**
     * A variable, and what is done to its value.
     *
     * @param word the default, the message or the pattern. In a pattern, a backslash escapes a wildcard.
     * @param replacement what a {@code /} modifier puts in the place of a match
     */
    public record Variable(String name, Modifier modifier, Template word, Template replacement) implements Piece {}

    public Template {
        List<Piece> joined = new ArrayList<>(pieces.size());
        for (Piece piece : pieces) {
            int last = joined.size() - 1;
            if (piece instanceof Plain next && last >= 0 && joined.get(last) instanceof Plain previous) {
                joined.set(last, new Plain(previous.text() + next.text()));
            } else if (!(piece instanceof Plain plain && plain.text().isEmpty())) {
                joined.add(piece);
            }
        }
        pieces = List.copyOf(joined);
    }

    /** A template that means exactly this text. */
    public static Template of(String text) {
        return new Template(List.of(new Plain(text)));
    }

    /**
     * Reads the text of an {@code ::expand}. Quotes are plain text there, and a backslash escapes only {@code $} and
     * itself.
     *
     * @throws IllegalArgumentException with a message for the user
     */
    public static Template parse(String text) {
        return TemplateParser.inModusfile(text);
    }

    /** The text, or null if it has a variable. */
    public @Nullable String constant() {
        if (pieces.isEmpty()) {
            return "";
        }
        return pieces.size() == 1 && pieces.get(0) instanceof Plain plain ? plain.text() : null;
    }

    /** The names of all its variables, those inside modifiers included. */
    public Set<String> variables() {
        Set<String> names = new LinkedHashSet<>();
        for (Piece piece : pieces) {
            if (piece instanceof Variable variable) {
                names.add(variable.name());
                names.addAll(variable.word().variables());
                names.addAll(variable.replacement().variables());
            }
        }
        return names;
    }

    /**
     * The text that it stands for.
     *
     * @param values gives null for a variable that is not set
     * @param unset is told of each variable that is not set and has no modifier to say what then
     * @throws IllegalArgumentException for a {@code ${NAME:?message}} that is not set, or a wrong pattern
     */
    public String expand(Function<String, @Nullable String> values, Consumer<String> unset) {
        StringBuilder text = new StringBuilder();
        for (Piece piece : pieces) {
            if (piece instanceof Variable variable) {
                String value = values.apply(variable.name());
                if (value == null && !variable.modifier().testsValue()) {
                    unset.accept(variable.name());
                }
                text.append(variable.modifier()
                        .apply(
                                variable.name(),
                                value,
                                () -> variable.word().expand(values, unset),
                                () -> variable.replacement().expand(values, unset)));
            } else {
                text.append(((Plain) piece).text());
            }
        }
        return text.toString();
    }

    /** Expands each variable that depends only on names that {@code known} has a value for, and leaves the others. */
    public Template expandKnown(Function<String, @Nullable String> known) {
        List<Piece> rest = new ArrayList<>();
        for (Piece piece : pieces) {
            Template alone = new Template(List.of(piece));
            boolean decided = alone.variables().stream().allMatch(name -> known.apply(name) != null);
            rest.add(decided ? new Plain(alone.expand(known, name -> {})) : piece);
        }
        return new Template(rest);
    }

    /** The text that {@link #parse} reads as this template. */
    @Override
    public String toString() {
        return write("\\$", false);
    }

    private String write(String special, boolean isPattern) {
        StringBuilder text = new StringBuilder();
        for (int i = 0; i < pieces.size(); i++) {
            if (pieces.get(i) instanceof Variable variable) {
                boolean nameRunsOn = i + 1 < pieces.size()
                        && pieces.get(i + 1) instanceof Plain next
                        && TemplateParser.continuesName(next.text().codePointAt(0));
                text.append(write(variable, nameRunsOn));
            } else {
                appendEscaped(((Plain) pieces.get(i)).text(), special, isPattern, text);
            }
        }
        return text.toString();
    }

    private static void appendEscaped(String plain, String special, boolean isPattern, StringBuilder text) {
        for (int i = 0; i < plain.length(); i++) {
            char c = plain.charAt(i);
            if (isPattern && c == '\\' && i + 1 < plain.length()) {
                // A pattern keeps its escapes.
                text.append(c).append(plain.charAt(++i));
            } else {
                text.append(special.indexOf(c) < 0 ? "" : "\\").append(c);
            }
        }
    }

    private static String write(Variable variable, boolean needsBraces) {
        Modifier modifier = variable.modifier();
        if (modifier == Modifier.NONE && !needsBraces) {
            return "$" + variable.name();
        }
        String word = variable.word().write(modifier.replaces() ? "\\$}/" : "\\$}", !modifier.testsValue());
        String replacement = modifier.replaces() ? "/" + variable.replacement().write("\\$}", false) : "";
        return "${" + variable.name() + modifier.sign() + word + replacement + "}";
    }
}
