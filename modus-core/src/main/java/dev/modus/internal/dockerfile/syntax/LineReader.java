package dev.modus.internal.dockerfile.syntax;

import dev.modus.internal.util.Text;
import dev.modus.source.Diagnostic;
import dev.modus.source.ModusException;
import dev.modus.source.Source;
import dev.modus.source.Span;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Goes through the lines of a Dockerfile: its parser directives, then its logical lines and here-documents. */
final class LineReader {
    private static final Pattern DIRECTIVE = Pattern.compile("(?i)#\\s*+(syntax|escape|check)\\s*+=\\s*+(.+)");
    private static final Pattern SYNTAX_IN_OTHER_COMMENT = Pattern.compile("(?i)(?:#|//)\\s*+syntax\\s*+=\\s*+(.+)");

    /** Docker's own frontend, in any version and from any mirror. */
    private static final Pattern DOCKERS_FRONTEND =
            Pattern.compile("(?:\\S*/)?docker/dockerfile(?:-upstream)?(?:[:@]\\S*)?(?: .*)?");

    private final Source source;
    private final List<String> lines;
    private final Consumer<Diagnostic> errors;
    private final List<String> comments = new ArrayList<>();
    private final Map<String, Integer> lastPlaces = new HashMap<>();
    private char escape = '\\';
    private int next;
    private int first;

    LineReader(Source source, Consumer<Diagnostic> errors) {
        this.source = source;
        this.lines = source.text().lines().toList();
        this.errors = errors;
        readDirectives();
    }

    char escape() {
        return escape;
    }

    /** The comments that no logical line has taken. */
    List<String> comments() {
        return List.copyOf(comments);
    }

    /** The next logical line, or null at the end of the file. */
    @Nullable
    LogicalLine read() {
        for (; next < lines.size() && isSkipped(lines.get(next)); next++) {
            comments.add(Words.trim(lines.get(next)));
        }
        if (next == lines.size()) {
            return null;
        }
        first = next;
        List<LogicalLine.Part> parts = new ArrayList<>();
        for (boolean goesOn = true; goesOn && next < lines.size(); next++) {
            String line = lines.get(next);
            if (!isSkipped(line)) {
                int sign = continuationSign(line);
                goesOn = sign >= 0;
                parts.add(new LogicalLine.Part(goesOn ? line.substring(0, sign) : line, false));
            } else if (!Words.trim(line).isEmpty()) {
                parts.add(new LogicalLine.Part(line, true));
            }
        }
        LogicalLine line = new LogicalLine(comments, parts);
        comments.clear();
        return line;
    }

    /** Reads the text of a here-document, and the line that ends it. */
    Heredoc readText(Heredoc opening) {
        StringBuilder text = new StringBuilder();
        while (next < lines.size()) {
            String line = lines.get(next++);
            if ((opening.dropsTabs() ? Heredoc.withoutTabs(line) : line).equals(opening.name())) {
                return opening.withText(text.toString());
            }
            text.append(line).append('\n');
        }
        throw new IllegalArgumentException(
                "this here-document never ends: no line holds just " + Text.quote(opening.name()));
    }

    /** Whether a line that is still to be read holds just this text. */
    boolean isAhead(String line) {
        if (lastPlaces.isEmpty()) {
            IntStream.range(0, lines.size()).forEach(i -> lastPlaces.put(lines.get(i), i));
        }
        return lastPlaces.getOrDefault(line, -1) >= next;
    }

    /** The last logical line, with the here-documents that were read after it. */
    Span span() {
        Span start = source.line(first + 1);
        int indent = start.text().length() - start.text().stripLeading().length();
        return source.span(start.start() + indent, source.line(next).end());
    }

    /** Whether a line is blank or a comment. */
    static boolean isSkipped(String line) {
        String trimmed = Words.trim(line);
        return trimmed.isEmpty() || trimmed.startsWith("#");
    }

    /** The place of the escape character that continues a line, or -1. Two of them do not continue it. */
    private int continuationSign(String line) {
        int last = line.length() - 1;
        while (last >= 0 && (line.charAt(last) == ' ' || line.charAt(last) == '\t')) {
            last--;
        }
        return last >= 0 && line.charAt(last) == escape && (last == 0 || line.charAt(last - 1) != escape) ? last : -1;
    }

    private void readDirectives() {
        // Docker looks for the frontend's name after a #! line too, and in a comment of another language.
        int afterShebang = !lines.isEmpty() && lines.get(0).startsWith("#!") ? 1 : 0;
        Matcher syntax = SYNTAX_IN_OTHER_COMMENT.matcher(
                afterShebang < lines.size() ? lines.get(afterShebang).strip() : "");
        if (syntax.matches()) {
            checkFrontend(syntax.group(1), source.line(afterShebang + 1));
        }
        Set<String> seen = new HashSet<>();
        for (; next < lines.size(); next++) {
            Matcher directive = DIRECTIVE.matcher(Words.trim(lines.get(next)));
            if (!directive.matches()) {
                return;
            }
            String name = directive.group(1).toLowerCase(Locale.ROOT);
            String value = directive.group(2);
            Span place = source.line(next + 1);
            if (!seen.add(name)) {
                errors.accept(Diagnostic.error(place, "the directive `" + name + "` is given twice"));
            } else if (name.equals("syntax")) {
                checkFrontend(value, place);
            } else if (name.equals("escape") && (value.equals("\\") || value.equals("`"))) {
                escape = value.charAt(0);
            } else if (name.equals("escape")) {
                errors.accept(Diagnostic.error(place, "the escape character must be a backslash or a backtick"));
            }
        }
    }

    private static void checkFrontend(String frontend, Span place) {
        if (!DOCKERS_FRONTEND.matcher(frontend).matches()) {
            throw new ModusException(
                    Diagnostic.error(place, "Modus cannot run the frontend " + Text.quote(frontend))
                            .withNote("it reads only the language of docker/dockerfile")
                            .withHelp(
                                    "if the file needs nothing else, remove this line; otherwise build it with Docker and start `from` that image"));
        }
    }
}
