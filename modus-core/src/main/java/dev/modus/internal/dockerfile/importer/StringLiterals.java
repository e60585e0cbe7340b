package dev.modus.internal.dockerfile.importer;

import dev.modus.internal.dockerfile.translate.Symbol;
import dev.modus.internal.dockerfile.translate.Word;
import dev.modus.internal.util.Text;
import java.util.List;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Spells a word as a string, an f-string or a text block. */
final class StringLiterals {
    private static final String QUOTES = "\"\"\"";
    private static final String INDENT = " ".repeat(8);

    /** From this length on, a text with quotes or backslashes is easier to read in a block, which has no escapes. */
    private static final int LONG = 60;

    private StringLiterals() {}

    /** The term for a word that has no variable of the image. */
    static String of(Word word, Function<Symbol, String> variables) {
        if (word.pieces().size() == 1 && word.pieces().get(0) instanceof Symbol symbol) {
            return variables.apply(symbol);
        }
        String prefix = word.constant() == null ? "f" : "";
        String text = write(word, variables, UnaryOperator.identity());
        boolean readsBetter =
                text.contains("\n") || (text.length() >= LONG && (text.contains("\"") || text.contains("\\")));
        if (readsBetter && fitsBlock(text) && !escapesVariable(word)) {
            return prefix + block(text);
        }
        return prefix
                + '"'
                + write(word, variables, plain -> {
                    String quoted = Text.quote(plain);
                    return quoted.substring(1, quoted.length() - 1);
                })
                + '"';
    }

    /** The term for a word of a command in list form. An escape tells {@code check} that {@code $NAME} is meant as text. */
    static String ofCommandWord(Word word) {
        String text = word.sample();
        return text.contains("$") && !text.contains(" ")
                ? "f" + Text.quote(text).replace("$", "\\$")
                : of(word, Symbol::name);
    }

    /** Whether a text block can hold exactly this text. It loses spaces at line ends, and indentation that all lines have. */
    static boolean fitsBlock(String text) {
        List<String> lines = List.of(text.split("\n", -1));
        return !text.contains(QUOTES)
                && !text.contains("\r")
                && lines.stream().allMatch(line -> line.equals(line.stripTrailing()))
                && (text.endsWith("\n")
                        || lines.stream().anyMatch(line -> !line.isEmpty() && line.equals(line.stripLeading())));
    }

    static String block(String text) {
        String lines = Stream.of(text.split("\n", -1))
                .map(line -> line.isEmpty() ? "" : INDENT + line)
                .collect(Collectors.joining("\n"));
        return QUOTES + "\n" + lines + (text.endsWith("\n") ? INDENT : "") + QUOTES;
    }

    /** In a block, a backslash before a variable would be read as its escape. */
    private static boolean escapesVariable(Word word) {
        return word.constant() == null
                && word.pieces().stream()
                        .anyMatch(piece -> piece instanceof Word.Plain plain
                                && plain.text().endsWith("\\"));
    }

    private static String write(Word word, Function<Symbol, String> variables, UnaryOperator<String> escape) {
        StringBuilder text = new StringBuilder();
        for (Word.Piece piece : word.pieces()) {
            if (piece instanceof Symbol symbol) {
                text.append("${").append(variables.apply(symbol)).append('}');
            } else {
                String plain = escape.apply(((Word.Plain) piece).text());
                text.append(word.constant() == null ? plain.replace("${", "\\${") : plain);
            }
        }
        return text.toString();
    }
}
