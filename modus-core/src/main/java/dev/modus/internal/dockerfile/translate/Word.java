package dev.modus.internal.dockerfile.translate;

import dev.modus.internal.step.Modifier;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * An argument of a step, made of plain text, variables of the image and symbols. A builder expands the variables. Symbols
 * occur only in an import, where build arguments have no values yet.
 */
public final class Word {
    public static final Word EMPTY = new Word(List.of());

    /** A part of a word. */
    public sealed interface Piece permits Plain, ImageVariable, Symbol {
        /** The words that it is made from. */
        List<Word> operands();
    }

    /** Text that stands for itself. */
    public record Plain(String text) implements Piece {
        @Override
        public List<Word> operands() {
            return List.of();
        }
    }

    /** A variable of the image, with the parts that a {@link Template.Variable} has. */
    record ImageVariable(String name, Modifier modifier, Word word, Word replacement) implements Piece {
        static ImageVariable named(String name) {
            return new ImageVariable(name, Modifier.NONE, EMPTY, EMPTY);
        }

        /** A variable that may be missing, so that no builder warns of it. */
        static ImageVariable orEmpty(String name) {
            return new ImageVariable(name, Modifier.DEFAULT_IF_EMPTY, EMPTY, EMPTY);
        }

        /** Whether it gives the variable's value as it is. */
        boolean isUnmodified() {
            return equals(named(name)) || equals(orEmpty(name));
        }

        @Override
        public List<Word> operands() {
            return List.of(word, replacement);
        }
    }

    private final List<Piece> pieces;
    private final Set<String> imageVariables = new LinkedHashSet<>();

    // A word can hold another many times over. These figures let the caller stop before that takes exponential time.
    private final long size;
    private final int depth;

    private Word(List<Piece> pieces) {
        this.pieces = List.copyOf(pieces);
        long total = 0;
        int deepest = 0;
        for (Piece piece : pieces) {
            total += piece instanceof Plain plain ? plain.text().length() : 1;
            if (piece instanceof ImageVariable variable) {
                imageVariables.add(variable.name());
            }
            for (Word operand : piece.operands()) {
                total += operand.size;
                deepest = Math.max(deepest, operand.depth + 1);
                imageVariables.addAll(operand.imageVariables);
            }
        }
        this.size = total;
        this.depth = deepest;
    }

    public static Word of(String text) {
        return text.isEmpty() ? EMPTY : of(new Plain(text));
    }

    public static Word of(Piece piece) {
        return new Word(List.of(piece));
    }

    /** The words, one after the other. */
    static Word join(List<Word> words) {
        List<Piece> pieces = new ArrayList<>();
        StringBuilder text = new StringBuilder();
        for (Word word : words) {
            for (Piece piece : word.pieces) {
                if (piece instanceof Plain plain) {
                    text.append(plain.text());
                } else {
                    flush(text, pieces);
                    pieces.add(piece);
                }
            }
        }
        flush(text, pieces);
        return new Word(pieces);
    }

    private static void flush(StringBuilder text, List<Piece> pieces) {
        if (!text.isEmpty()) {
            pieces.add(new Plain(text.toString()));
            text.setLength(0);
        }
    }

    Word plus(Word next) {
        return join(List.of(this, next));
    }

    Word plus(String text) {
        return plus(of(text));
    }

    /** No two texts are adjacent, and none is empty. */
    public List<Piece> pieces() {
        return pieces;
    }

    /** The text, or null unless it is all plain. */
    public @Nullable String constant() {
        return pieces.size() == (start().isEmpty() ? 0 : 1) ? start() : null;
    }

    /** The plain text before its first variable or symbol. */
    public String start() {
        return !pieces.isEmpty() && pieces.get(0) instanceof Plain plain ? plain.text() : "";
    }

    /** The plain text after its last variable or symbol. */
    public String end() {
        return !pieces.isEmpty() && pieces.get(pieces.size() - 1) instanceof Plain plain ? plain.text() : "";
    }

    /** The word without that many characters of its {@link #start()} and of its {@link #end()}. */
    Word drop(int first, int last) {
        List<Word> rest = new ArrayList<>();
        for (int i = 0; i < pieces.size(); i++) {
            rest.add(
                    pieces.get(i) instanceof Plain plain
                            ? of(plain.text()
                                    .substring(
                                            i == 0 ? first : 0,
                                            plain.text().length() - (i == pieces.size() - 1 ? last : 0)))
                            : of(pieces.get(i)));
        }
        return join(rest);
    }

    /** The parts between the places where its plain text holds a separator. */
    List<Word> split(String separator) {
        List<Word> parts = new ArrayList<>();
        List<Word> part = new ArrayList<>();
        for (Piece piece : pieces) {
            List<Word> between = piece instanceof Plain plain
                    ? Stream.of(plain.text().split(Pattern.quote(separator), -1))
                            .map(Word::of)
                            .toList()
                    : List.of(of(piece));
            for (int i = 0; i < between.size(); i++) {
                if (i > 0) {
                    parts.add(join(part));
                    part.clear();
                }
                part.add(between.get(i));
            }
        }
        parts.add(join(part));
        return parts;
    }

    public boolean isEmpty() {
        return pieces.isEmpty();
    }

    boolean isNeverEmpty() {
        return pieces.stream()
                .anyMatch(piece -> piece instanceof Plain || (piece instanceof Symbol symbol && symbol.isNeverEmpty()));
    }

    /** Whether it is the value of an {@code ARG} that may not be set at all, which an empty value then stands for. */
    boolean isOptional() {
        return pieces.size() == 1 && pieces.get(0) instanceof Symbol symbol && symbol.isOptional();
    }

    /** The names of the image's variables that it depends on. */
    Set<String> imageVariables() {
        return Collections.unmodifiableSet(imageVariables);
    }

    /** Whether only {@code ::expand} can give its value. */
    public boolean needsImage() {
        return !imageVariables.isEmpty();
    }

    /** Its text when no parameter is set, on linux/amd64, in an image that has no variables. */
    public String sample() {
        StringBuilder text = new StringBuilder();
        for (Piece piece : pieces) {
            if (piece instanceof Plain plain) {
                text.append(plain.text());
            } else if (piece instanceof Symbol symbol) {
                text.append(symbol.sample());
            }
        }
        return text.toString();
    }

    long size() {
        return size;
    }

    int depth() {
        return depth;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Word that && size == that.size && pieces.equals(that.pieces);
    }

    @Override
    public int hashCode() {
        return pieces.hashCode();
    }
}
