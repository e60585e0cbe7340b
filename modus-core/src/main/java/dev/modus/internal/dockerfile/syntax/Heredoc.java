package dev.modus.internal.dockerfile.syntax;

import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * A here-document.
 *
 * @param expands whether its name has no quotes, so that {@code COPY} expands the variables in it
 * @param dropsTabs whether it was opened with {@code <<-}
 * @param written its lines as they stand in the file, each with its line end
 */
public record Heredoc(String name, boolean expands, boolean dropsTabs, String written) {
    private static final Pattern OPENING = Pattern.compile("\\d*+<<(-?)\\s*+([^<]+)");
    private static final Pattern LEADING_TABS = Pattern.compile("(?md)^\t+");

    /** The here-document that a word such as {@code <<-"EOF"} opens, still with no text; null for any other word. */
    static @Nullable Heredoc openedBy(String word) {
        Matcher opening = OPENING.matcher(word);
        if (!opening.matches()
                || word.endsWith("<<-")
                || Words.ofShell(opening.group(2)).size() != 1) {
            return null;
        }
        String written = opening.group(2);
        String name = Words.unquoted(written, '\\');
        return name.isEmpty()
                ? null
                : new Heredoc(
                        name, quotes(name) == quotes(written), !opening.group(1).isEmpty(), "");
    }

    /** Its text, without the tabs that {@code <<-} drops. */
    public String text() {
        return dropsTabs ? withoutTabs(written) : written;
    }

    Heredoc withText(String text) {
        return new Heredoc(name, expands, dropsTabs, text);
    }

    static String withoutTabs(String lines) {
        return LEADING_TABS.matcher(lines).replaceAll("");
    }

    /** A command followed by its here-documents, as a shell expects them. */
    public static String appended(String command, List<Heredoc> heredocs) {
        return command
                + heredocs.stream()
                        .map(heredoc -> "\n" + heredoc.written + heredoc.name)
                        .collect(Collectors.joining());
    }

    private static long quotes(String text) {
        return text.chars().filter(c -> c == '"' || c == '\'').count();
    }
}
