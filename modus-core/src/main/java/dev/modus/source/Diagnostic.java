package dev.modus.source;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * Something to tell the user: what is wrong, where, and what to do.
 *
 * @param span the place, or null when the fault lies in no file
 * @param notes facts that explain the message, each of which may have a place of its own
 * @param help what to do about it
 */
public record Diagnostic(
        Severity severity,
        String message,
        @Nullable Span span,
        List<Note> notes,
        @Nullable String help) {

    /** An error stops the work; a warning or a notice does not. */
    public enum Severity {
        ERROR,
        WARNING,
        NOTICE;

        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    /** A supporting fact. */
    public record Note(String message, @Nullable Span span) {}

    public Diagnostic {
        notes = List.copyOf(notes);
    }

    public static Diagnostic error(@Nullable Span span, String message) {
        return new Diagnostic(Severity.ERROR, message, span, List.of(), null);
    }

    public static Diagnostic warning(@Nullable Span span, String message) {
        return new Diagnostic(Severity.WARNING, message, span, List.of(), null);
    }

    public static Diagnostic notice(@Nullable Span span, String message) {
        return new Diagnostic(Severity.NOTICE, message, span, List.of(), null);
    }

    public Diagnostic withNote(String note) {
        return withNote(null, note);
    }

    public Diagnostic withNote(@Nullable Span place, String note) {
        List<Note> all = new ArrayList<>(notes);
        all.add(new Note(note, place));
        return new Diagnostic(severity, message, span, all, help);
    }

    public Diagnostic withHelp(@Nullable String advice) {
        return new Diagnostic(severity, message, span, notes, advice);
    }

    public boolean isError() {
        return severity == Severity.ERROR;
    }

    /** The text that the command line prints, with the source line and a caret, and without colour. */
    @Override
    public String toString() {
        return DiagnosticRenderer.PLAIN.render(this);
    }
}
