package dev.modus.source;

/** A stretch of a source, from offset {@code start} up to, but not including, {@code end}. */
public record Span(Source source, int start, int end) {
    /** The line of the first character, counted from 1. */
    public int line() {
        return source.lineAt(start);
    }

    /** The column of the first character, in code points, counted from 1. */
    public int column() {
        return source.text().codePointCount(source.line(line()).start, start) + 1;
    }

    public String text() {
        return source.text().substring(start, end);
    }

    /** Returns the span from the start of this one to the end of a later one. */
    public Span to(Span last) {
        return new Span(source, start, last.end);
    }

    /** The place as editors read it: {@code Modusfile:3:7}. */
    @Override
    public String toString() {
        return source.name() + ":" + line() + ":" + column();
    }
}
