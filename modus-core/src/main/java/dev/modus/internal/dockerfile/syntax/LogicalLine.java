package dev.modus.internal.dockerfile.syntax;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A line of a Dockerfile together with the lines that continue it.
 *
 * @param comments the comment lines before it, each from its {@code #} on. An empty one stands for a blank line.
 * @param parts its lines without their line ends and continuation signs, and the comment lines among them
 */
public record LogicalLine(List<String> comments, List<Part> parts) {
    /** One line. */
    public record Part(String text, boolean isComment) {}

    public LogicalLine {
        comments = List.copyOf(comments);
        parts = List.copyOf(parts);
    }

    /** The one line that Docker reads. */
    public String text() {
        return parts.stream().filter(part -> !part.isComment).map(Part::text).collect(Collectors.joining());
    }

    /** What {@code ::join_lines} makes of a command: continued lines are joined, and comments and blank lines are dropped. */
    public static String joinLines(String command) {
        return Stream.of(command.split("\n", -1))
                .filter(line -> !LineReader.isSkipped(line))
                .collect(Collectors.joining("\n"))
                .replace("\\\n", "");
    }

    /** The comments among its lines. */
    public List<String> innerComments() {
        return parts.stream()
                .filter(Part::isComment)
                .map(part -> part.text.strip())
                .toList();
    }

    /** Its last argument on the lines that it was written on, each continued by a backslash, with the comments among them. */
    public String layoutOf(String lastArgument) {
        int start = Math.max(0, text().lastIndexOf(lastArgument));
        int end = start + lastArgument.length();
        StringBuilder layout = new StringBuilder();
        int offset = 0;
        for (Part part : parts) {
            int next = offset + (part.isComment ? 0 : part.text.length());
            if (part.isComment && offset > start && offset < end) {
                layout.append(part.text.stripTrailing()).append('\n');
            } else if (next > start && offset < end) {
                layout.append(part.text, Math.max(0, start - offset), Math.min(next, end) - offset)
                        .append(next < end ? "\\\n" : "");
            }
            offset = next;
        }
        return layout.toString();
    }
}
