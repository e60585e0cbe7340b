package dev.modus.internal.editor;

import dev.modus.internal.lang.syntax.Lexeme;
import dev.modus.internal.lang.syntax.Term;
import dev.modus.internal.lang.syntax.Token;
import dev.modus.source.Source;
import dev.modus.source.Span;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * What is being typed at a cursor. To learn what may stand there, the unfinished word or string is replaced by a
 * placeholder name, and the file is outlined again: the role of that name is the answer.
 *
 * @param replaced the text that a completion replaces
 * @param typed the word or the string up to the cursor, without its opening quote
 * @param item the clause or the directive, with the placeholder at the start of {@code replaced}
 */
record CompletionSite(Span replaced, String typed, Form form, OutlineItem item) {
    enum Form {
        WORD,
        STRING,
        /** The name in an f-string's {@code ${...}}. */
        INSERTION
    }

    private static final String PLACEHOLDER = "_-cursor-_";

    private static final Pattern WORD_AT_END = Pattern.compile("(?<![\\w-])[A-Za-z_][\\w-]*+$");

    /** The result is empty where nothing can be completed, as in a comment. */
    static Optional<CompletionSite> at(Outline outline, int offset) {
        Source source = outline.source();
        String text = source.text();
        int lineStart = offset == 0 ? 0 : text.lastIndexOf('\n', offset - 1) + 1;
        Matcher word = WORD_AT_END.matcher(text).region(lineStart, offset);
        Span typed = source.span(word.find() ? word.start() : offset, offset);
        Lexeme string = stringAt(source, offset);
        if (string == null) {
            // A lone colon is the start of `:-` or `::`.
            boolean followsColon = text.startsWith(":", typed.start() - 1) && !text.startsWith("::", typed.start() - 2);
            return followsColon ? Optional.empty() : patched(outline, typed, Form.WORD, typed.text());
        }
        Span span = string.span();
        if (text.startsWith("f", span.start())) {
            boolean isInsertion = text.startsWith("${", typed.start() - 2) && !text.startsWith("\\", typed.start() - 3);
            return isInsertion ? inserted(outline, typed, string) : Optional.empty();
        } else if (text.startsWith("\"\"\"", span.start()) || span.start() < lineStart) {
            return Optional.empty();
        }
        // A string that runs on to the next line has more likely lost its closing quote.
        boolean isClosed = string.token() == Token.STRING && !span.text().contains("\n");
        Span whole = isClosed ? span : source.span(span.start(), offset);
        return patched(outline, whole, Form.STRING, text.substring(span.start() + 1, offset));
    }

    /** The string that a cursor is inside. One that is not closed goes on to the cursor. */
    private static @Nullable Lexeme stringAt(Source source, int offset) {
        for (Lexeme lexeme : Lexeme.allOf(source)) {
            Span span = lexeme.span();
            boolean isInside = lexeme.token() == Token.STRING ? offset < span.end() : offset <= span.end();
            if (span.start() < offset && isInside) {
                boolean isQuoted = source.text().startsWith("\"", span.start())
                        || source.text().startsWith("f\"", span.start());
                if (isQuoted && (lexeme.token() == Token.STRING || lexeme.token() == Token.INVALID)) {
                    return lexeme;
                }
            }
        }
        return null;
    }

    private static Optional<CompletionSite> inserted(Outline outline, Span typed, Lexeme string) {
        return outline.itemAt(string.span().start())
                .map(item -> new CompletionSite(typed, typed.text(), Form.INSERTION, item));
    }

    private static Optional<CompletionSite> patched(Outline outline, Span replaced, Form form, String typed) {
        String text = outline.source().text();
        Source patched =
                new Source("", text.substring(0, replaced.start()) + PLACEHOLDER + text.substring(replaced.end()));
        return Outline.of(outline.path(), "", patched)
                .itemAt(replaced.start())
                .map(item -> new CompletionSite(replaced, typed, form, item));
    }

    boolean isPlaceholder(Term term) {
        return term.span().start() == replaced.start();
    }

    Optional<Mention> placeholder() {
        return item.mentions().stream()
                .filter(mention -> mention.span().start() == replaced.start())
                .findFirst();
    }

    /** The text of the item before the placeholder. */
    String before() {
        return item.span().source().span(item.span().start(), replaced.start()).text();
    }
}
