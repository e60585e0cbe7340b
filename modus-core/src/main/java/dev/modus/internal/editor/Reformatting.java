package dev.modus.internal.editor;

import dev.modus.internal.lang.syntax.Formatter;
import dev.modus.source.Source;
import dev.modus.source.Span;
import java.nio.file.Path;
import java.util.Optional;

/** The one change that gives a file the standard layout. It covers whole lines, from the first that differs to the last. */
public record Reformatting(Span replaced, String text) {
    /** The result is empty if the file has that layout already, or has a syntax error. */
    public static Optional<Reformatting> of(EditorWorkspace workspace, Path file) {
        Source source = workspace.source(file);
        String before = source.text();
        String after =
                SoundClauses.parses(before, workspace.limits()) ? Formatter.format(source, workspace.limits()) : before;
        if (after.equals(before)) {
            return Optional.empty();
        }
        int common = Math.min(before.length(), after.length());
        int head = 0;
        for (int i = 0; i < common && before.charAt(i) == after.charAt(i); i++) {
            head = before.charAt(i) == '\n' ? i + 1 : head;
        }
        int tail = 0;
        for (int i = 1;
                i <= common - head && before.charAt(before.length() - i) == after.charAt(after.length() - i);
                i++) {
            tail = before.charAt(before.length() - i) == '\n' ? i - 1 : tail;
        }
        return Optional.of(new Reformatting(
                source.span(head, before.length() - tail), after.substring(head, after.length() - tail)));
    }
}
