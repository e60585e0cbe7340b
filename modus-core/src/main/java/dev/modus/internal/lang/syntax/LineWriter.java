package dev.modus.internal.lang.syntax;

import dev.modus.source.Span;
import java.util.List;

/** The formatter's output. At each line break it puts back the comments and blank lines that the source had there. */
final class LineWriter {
    private final String source;
    private final List<Span> comments;
    private final StringBuilder out = new StringBuilder();
    private int nextComment;

    LineWriter(String source, List<Span> comments) {
        this.source = source;
        this.comments = comments;
    }

    void write(String text) {
        out.append(text);
    }

    int column() {
        return out.length() - out.lastIndexOf("\n") - 1;
    }

    boolean hasCommentWithin(Span span) {
        for (int i = nextComment; i < comments.size() && comments.get(i).start() < span.end(); i++) {
            if (comments.get(i).start() >= span.start()) {
                return true;
            }
        }
        return false;
    }

    /** Starts the line for what the source has at the given offset. */
    void newLine(int indent, int offset) {
        writeComments(indent, offset);
        breakLine(indent, offset);
    }

    /** Starts the line of a closing bracket. The comments before it belong to what it closes. */
    void closingLine(int innerIndent, int indent, int offset) {
        writeComments(innerIndent, offset);
        out.append('\n').append(" ".repeat(indent));
    }

    /** The offset of the first token from the given one on. */
    int closerAfter(int offset) {
        int next = offset;
        while (next < source.length() && (source.charAt(next) == '#' || Character.isWhitespace(source.charAt(next)))) {
            int lineEnd = source.indexOf('\n', next);
            next = source.charAt(next) != '#' ? next + 1 : lineEnd < 0 ? source.length() : lineEnd;
        }
        return next;
    }

    /** The offset of the {@code ;} before a branch, so that the comments on either side of it stay there. */
    int separatorBefore(int branchStart) {
        int offset = source.lastIndexOf(';', branchStart);
        for (int i = comments.size() - 1; i >= nextComment; i--) {
            if (comments.get(i).start() < offset && offset < comments.get(i).end()) {
                offset = source.lastIndexOf(';', comments.get(i).start());
            }
        }
        return offset;
    }

    String finish() {
        writeComments(0, source.length());
        return out.isEmpty() ? "" : out + "\n";
    }

    private void writeComments(int indent, int before) {
        boolean lineIsFree = !out.isEmpty();
        for (; nextComment < comments.size() && comments.get(nextComment).start() < before; nextComment++) {
            Span comment = comments.get(nextComment);
            if (lineIsFree && lineBreaksBefore(comment.start()) == 0) {
                out.append("  ");
            } else {
                breakLine(indent, comment.start());
            }
            out.append(comment.text().stripTrailing());
            lineIsFree = false;
        }
    }

    private void breakLine(int indent, int offset) {
        if (!out.isEmpty()) {
            out.append(lineBreaksBefore(offset) > 1 ? "\n\n" : "\n").append(" ".repeat(indent));
        }
    }

    /** Looks past opening parentheses, because they belong to the expression that follows them. */
    private int lineBreaksBefore(int offset) {
        int breaks = 0;
        for (int i = offset - 1; i >= 0; i--) {
            char c = source.charAt(i);
            if (c == '(' && breaks == 0 && source.charAt(offset) != '#') {
                continue;
            } else if (!Character.isWhitespace(c)) {
                break;
            }
            breaks += c == '\n' ? 1 : 0;
        }
        return breaks;
    }
}
