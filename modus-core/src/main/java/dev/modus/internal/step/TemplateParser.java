package dev.modus.internal.step;

import dev.modus.internal.util.Text;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/**
 * Reads a {@link Template} in one of three notations. Each method throws {@link IllegalArgumentException}, with a message
 * for the user, when the text is malformed.
 */
public final class TemplateParser {
    private static final int DEEPEST_NESTING = 100;
    private static final int END = -1;

    /** The names that a shell has for its own parameters. No image sets them, but Docker reads them as variables. */
    private static final String SPECIAL_NAMES = "@*#?-$!";

    private enum Notation {
        MODUSFILE,
        WORD,
        HEREDOC
    }

    private final String text;
    private final Notation notation;
    private final char escape;
    private int at;
    private int depth;

    private TemplateParser(String text, Notation notation, char escape) {
        this.text = text;
        this.notation = notation;
        this.escape = escape;
    }

    static Template inModusfile(String text) {
        return new TemplateParser(text, Notation.MODUSFILE, '\\').until(END, false);
    }

    /** An argument of a Dockerfile's instruction, from which quotes and escapes are removed. */
    public static Template inWord(String text, char escape) {
        return new TemplateParser(text, Notation.WORD, escape).until(END, false);
    }

    /** The body of a here-document that {@code COPY} expands. Quotes are plain text there. */
    public static Template inHeredoc(String text) {
        return new TemplateParser(text, Notation.HEREDOC, '\\').until(END, false);
    }

    static boolean continuesName(int c) {
        return c == '_' || Character.isLetterOrDigit(c);
    }

    /** Reads up to a closing character, and passes that. */
    private Template until(int closing, boolean isPattern) {
        List<Template.Piece> pieces = new ArrayList<>();
        StringBuilder plain = new StringBuilder();
        boolean inDoubleQuotes = false;
        while (at < text.length() && (inDoubleQuotes || text.charAt(at) != closing)) {
            char c = text.charAt(at++);
            if (c == '$') {
                pieces.add(new Template.Plain(plain.toString()));
                plain.setLength(0);
                pieces.add(variable());
            } else if (c == escape) {
                plain.append(escaped(closing, isPattern, inDoubleQuotes));
            } else if (notation == Notation.WORD && c == '"') {
                inDoubleQuotes = !inDoubleQuotes;
            } else if (notation == Notation.WORD && c == '\'' && !inDoubleQuotes) {
                plain.append(singleQuoted());
            } else {
                plain.append(c);
            }
        }
        if (inDoubleQuotes) {
            throw unclosed('"');
        } else if (closing != END && at++ == text.length()) {
            throw unclosed((char) closing);
        }
        pieces.add(new Template.Plain(plain.toString()));
        return new Template(pieces);
    }

    /** What the escape character that was just passed stands for, together with the character after it. */
    private String escaped(int closing, boolean isPattern, boolean inDoubleQuotes) {
        if (at == text.length()) {
            return notation == Notation.MODUSFILE ? "\\" : "";
        }
        char next = text.charAt(at);
        boolean escapesOnlySigns = inDoubleQuotes || notation == Notation.MODUSFILE;
        boolean isSign =
                next == '$' || next == escape || (inDoubleQuotes ? next == '"' : closing != END && next == '}');
        if (escapesOnlySigns && !isSign && !isPattern) {
            return String.valueOf(escape);
        }
        at++;
        return isPattern ? "\\" + next : String.valueOf(next);
    }

    private String singleQuoted() {
        int end = text.indexOf('\'', at);
        if (end < 0) {
            throw unclosed('\'');
        }
        String quoted = text.substring(at, end);
        at = end + 1;
        return quoted;
    }

    /** Reads what follows a {@code $}. */
    private Template.Piece variable() {
        boolean braced = skip("{");
        String name = name();
        if (!braced) {
            return name.isEmpty()
                    ? new Template.Plain("$")
                    : new Template.Variable(name, Modifier.NONE, Template.EMPTY, Template.EMPTY);
        } else if (name.isEmpty()) {
            throw fault("`${` must be followed by a name");
        } else if (++depth > DEEPEST_NESTING) {
            throw fault("variables nest more than " + DEEPEST_NESTING + " deep");
        }
        Modifier modifier = Stream.of(Modifier.values())
                .filter(each -> skip(each.sign()))
                .findFirst()
                .orElseThrow();
        Template word = until(modifier.replaces() ? '/' : '}', !modifier.testsValue());
        if (modifier == Modifier.NONE && !word.pieces().isEmpty()) {
            throw fault("after a name in `${...}` come `}` or one of :- - :+ + :? ? # ## % %% / //");
        }
        Template replacement = modifier.replaces() ? until('}', false) : Template.EMPTY;
        depth--;
        return new Template.Variable(name, modifier, word, replacement);
    }

    private String name() {
        int start = at;
        if (at < text.length() && SPECIAL_NAMES.indexOf(text.charAt(at)) >= 0) {
            return text.substring(start, ++at);
        }
        boolean number = at < text.length() && Character.isDigit(text.codePointAt(at));
        while (at < text.length()
                && (number ? Character.isDigit(text.codePointAt(at)) : continuesName(text.codePointAt(at)))) {
            at = text.offsetByCodePoints(at, 1);
        }
        return text.substring(start, at);
    }

    private boolean skip(String prefix) {
        boolean found = text.startsWith(prefix, at);
        at += found ? prefix.length() : 0;
        return found;
    }

    private IllegalArgumentException unclosed(char missing) {
        return fault("a closing " + missing + " is missing");
    }

    private IllegalArgumentException fault(String message) {
        return new IllegalArgumentException("cannot expand " + Text.quote(text) + ": " + message);
    }
}
