package dev.modus.internal.dockerfile.translate;

import dev.modus.internal.step.Modifier;
import dev.modus.source.Limits;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Makes words within the limits. A few lines such as {@code ARG A=$A$A} would otherwise fill the memory. Each method throws
 * {@link IllegalArgumentException} with a message for the user.
 */
record WordSizes(Limits limits) {
    /** Joins the word of each piece, and stops as soon as the whole is too long. */
    <T> Word join(List<T> pieces, Function<T, Word> words) {
        List<Word> parts = new ArrayList<>();
        long size = 0;
        for (T piece : pieces) {
            Word part = words.apply(piece);
            size += part.size();
            checkSize(size);
            parts.add(part);
        }
        return checked(Word.join(parts));
    }

    /** See {@link Modifiers#apply}. */
    Word modified(Word.ImageVariable use, @Nullable Word value) {
        if (value != null && use.modifier() == Modifier.REPLACE_ALL) {
            checkSize(value.sample().length() * use.replacement().size());
        }
        return Modifiers.apply(use, value);
    }

    Word checked(Word word) {
        checkSize(word.size());
        if (word.depth() > limits.get(Limits.Limit.NESTING)) {
            throw new IllegalArgumentException("variables nest more than " + limits.get(Limits.Limit.NESTING)
                    + " deep here; " + Limits.Limit.NESTING.advice());
        }
        return word;
    }

    private void checkSize(long size) {
        if (size > limits.get(Limits.Limit.STRING_LENGTH)) {
            throw new IllegalArgumentException("this expands to more than " + limits.get(Limits.Limit.STRING_LENGTH)
                    + " characters; " + Limits.Limit.STRING_LENGTH.advice());
        }
    }
}
