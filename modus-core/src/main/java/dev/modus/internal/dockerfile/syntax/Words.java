package dev.modus.internal.dockerfile.syntax;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The ways in which a Dockerfile splits a line into words. */
final class Words {
    private static final Pattern SPACES = Pattern.compile("[ \t\f\\x0B]+");
    private static final JsonFactory JSON = new JsonFactory();

    private Words() {}

    /** White space as Go has it, which unlike Java's includes the spaces that do not break a line. */
    static boolean isSpace(char c) {
        return (c >= '\t' && c <= '\r') || c == 0x85 || Character.isSpaceChar(c);
    }

    static String trim(String text) {
        int start = skipSpaces(text, 0);
        int end = text.length();
        while (end > start && isSpace(text.charAt(end - 1))) {
            end--;
        }
        return text.substring(start, end);
    }

    static int skipSpaces(String text, int from) {
        int at = from;
        while (at < text.length() && isSpace(text.charAt(at))) {
            at++;
        }
        return at;
    }

    /** Splits at every space, whatever the quotes. */
    static List<String> atSpaces(String text) {
        return text.isEmpty() ? List.of() : List.of(SPACES.split(text, -1));
    }

    /** The first word, and all that follows the spaces after it. */
    static List<String> firstAndRest(String text) {
        String[] parts = SPACES.split(text, 2);
        return List.of(parts[0], parts.length > 1 ? parts[1] : "");
    }

    /** Splits at the spaces outside quotes. The words keep their quotes and escapes. */
    static List<String> outsideQuotes(String text, char escape) {
        List<String> words = new ArrayList<>();
        for (int start = skipSpaces(text, 0); start < text.length(); ) {
            int end = endOfWord(text, start, escape, false);
            words.add(text.substring(start, end));
            start = skipSpaces(text, end);
        }
        return words;
    }

    /** As {@link #outsideQuotes}, but a lone {@code <<} is joined to the word after it. */
    static List<String> ofShell(String text) {
        List<String> words = new ArrayList<>();
        for (String word : outsideQuotes(text, '\\')) {
            int last = words.size() - 1;
            if (last >= 0 && words.get(last).matches("\\d*+<<")) {
                words.set(last, words.get(last) + " " + word);
            } else {
                words.add(word);
            }
        }
        return words;
    }

    /** Where a word ends. In a flag, unlike elsewhere, the escape character works inside single quotes too. */
    static int endOfWord(String text, int start, char escape, boolean isFlag) {
        char quote = 0;
        int at = start;
        for (; at < text.length() && (quote != 0 || !isSpace(text.charAt(at))); at++) {
            char c = text.charAt(at);
            if (c == escape && (isFlag || quote != '\'')) {
                at++;
            } else if (opensOrCloses(c, quote)) {
                quote = quote == 0 ? c : 0;
            }
        }
        return Math.min(at, text.length());
    }

    /** A word without its quotes and escapes. */
    static String unquoted(String word, char escape) {
        StringBuilder plain = new StringBuilder();
        char quote = 0;
        for (int at = 0; at < word.length(); at++) {
            char c = word.charAt(at);
            if (c == escape) {
                plain.append(word, at + 1, Math.min(at + 2, word.length()));
                at++;
            } else if (opensOrCloses(c, quote)) {
                quote = quote == 0 ? c : 0;
            } else {
                plain.append(c);
            }
        }
        return plain.toString();
    }

    private static boolean opensOrCloses(char c, char quote) {
        return quote == 0 ? c == '"' || c == '\'' : c == quote;
    }

    /** The strings of a JSON list. Null if the text is no JSON, as {@code [ -f x ]} is not: Docker then takes it as it is. */
    static @Nullable List<String> ofJson(String text) {
        if (!text.startsWith("[")) {
            return null;
        }
        List<String> strings = new ArrayList<>();
        boolean onlyStrings = true;
        try (JsonParser json = JSON.createParser(text)) {
            json.nextToken();
            for (JsonToken token = json.nextToken(); token != JsonToken.END_ARRAY; token = json.nextToken()) {
                onlyStrings &= token == JsonToken.VALUE_STRING;
                strings.add(json.getText());
                json.skipChildren();
            }
            if (json.nextToken() != null) {
                return null;
            }
        } catch (IOException notJson) {
            return null;
        }
        if (!onlyStrings) {
            throw new IllegalArgumentException("this list may hold only strings, each in double quotes");
        }
        return strings;
    }
}
