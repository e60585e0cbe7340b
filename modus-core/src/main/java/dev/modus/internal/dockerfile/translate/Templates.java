package dev.modus.internal.dockerfile.translate;

import dev.modus.internal.step.Template;
import java.util.ArrayList;
import java.util.List;

/** Writes words in the notation of {@code ::expand}. */
public final class Templates {
    /** Stands for a symbol while a template is written. It starts with a letter, so a variable before it gets braces. */
    private static final String HOLE = "s\uFFFF";

    private final List<Word> symbols = new ArrayList<>();

    private Templates() {}

    /** The text that {@code ::expand} reads as this word. It has no variable of the image left outside its symbols. */
    public static Word written(Word word) {
        Templates templates = new Templates();
        String[] texts = templates.template(word).toString().split(HOLE, -1);
        if (texts.length != templates.symbols.size() + 1) {
            throw new IllegalArgumentException("this text holds U+FFFF, which is no character");
        }
        List<Word> parts = new ArrayList<>();
        for (int i = 0; i < texts.length; i++) {
            parts.add(Word.of(texts[i]));
            parts.add(i < templates.symbols.size() ? templates.symbols.get(i) : Word.EMPTY);
        }
        return Word.join(parts);
    }

    /** The edit for {@code string_edit} that puts a backslash before each of these signs. */
    public static String escaping(String sign) {
        return "//\\" + sign + "/\\\\\\" + sign;
    }

    private Template template(Word word) {
        List<Template.Piece> pieces = new ArrayList<>();
        for (Word.Piece piece : word.pieces()) {
            if (piece instanceof Word.ImageVariable variable) {
                pieces.add(new Template.Variable(
                        variable.name(),
                        variable.modifier(),
                        template(variable.word()),
                        template(variable.replacement())));
            } else if (piece instanceof Symbol symbol) {
                symbols.add(escaped(symbol));
                pieces.add(new Template.Plain(HOLE));
            } else {
                pieces.add(new Template.Plain(((Word.Plain) piece).text()));
            }
        }
        return new Template(pieces);
    }

    /** A symbol that needs the image holds a template already. Any other is escaped if its default calls for that. */
    private static Word escaped(Symbol symbol) {
        Word word = Word.of(symbol);
        for (String sign : word.needsImage() ? List.<String>of() : List.of("\\", "$")) {
            if (word.sample().contains(sign)) {
                Word edit = Word.of(escaping(sign));
                word = Word.of(new Symbol.Edit(
                        "ESCAPED_" + symbol.name(), word, edit, word.sample().replace(sign, "\\" + sign)));
            }
        }
        return word;
    }
}
