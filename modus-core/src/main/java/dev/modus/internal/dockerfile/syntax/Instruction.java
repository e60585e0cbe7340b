package dev.modus.internal.dockerfile.syntax;

import dev.modus.source.Span;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One instruction of a Dockerfile.
 *
 * @param words its arguments, with quotes and variables still in them. {@code ENV} and {@code LABEL} have keys and values
 *     in turn, and a command in the shell form is one word.
 * @param isJson whether the words were written as a JSON list
 * @param lines the lines that it was written on, with the comments before them
 */
public record Instruction(
        Keyword keyword,
        InstructionFlags flags,
        List<String> words,
        boolean isJson,
        List<Heredoc> heredocs,
        LogicalLine lines,
        Span span) {
    public Instruction {
        words = List.copyOf(words);
        heredocs = List.copyOf(heredocs);
    }

    /** The here-document that a word such as {@code <<EOF} opens; null for any other word. */
    public @Nullable Heredoc heredocAt(String word) {
        Heredoc opening = Heredoc.openedBy(word);
        return opening == null
                ? null
                : heredocs.stream()
                        .filter(heredoc -> heredoc.name().equals(opening.name()))
                        .findFirst()
                        .orElse(null);
    }

    /** Whether a line of its here-documents was saved with a carriage return. Docker would keep that in the text. */
    public boolean lostCarriageReturns() {
        boolean hasText = !heredocs.isEmpty()
                || (keyword == Keyword.ONBUILD && words.get(0).contains("\n"));
        return hasText
                && span.source().hadCarriageReturn(span.start() + span.text().indexOf('\n') + 1, span.end());
    }
}
