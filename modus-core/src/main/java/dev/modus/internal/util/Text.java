package dev.modus.internal.util;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.net.URLDecoder;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.nio.file.NotDirectoryException;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Ways to write users' text so that it stays text. */
public final class Text {
    private Text() {}

    /** A Modusfile string that means the given text. */
    public static String quote(String text) {
        return appendQuoted(new StringBuilder(text.length() + 2), text).toString();
    }

    /** Appends what {@link #quote} gives, and returns the builder. */
    public static StringBuilder appendQuoted(StringBuilder out, String text) {
        out.append('"');
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            switch (c) {
                case '"' -> out.append("\\\"");
                case '\\' -> out.append("\\\\");
                case '\n' -> out.append("\\n");
                case '\r' -> out.append("\\r");
                case '\t' -> out.append("\\t");
                case '\0' -> out.append("\\0");
                default -> out.append(c);
            }
        }
        return out.append('"');
    }

    /** A literal as a Modusfile writes it: {@code app("debug")}, or just {@code app} with no arguments. */
    public static String literal(String predicate, List<String> args) {
        if (args.isEmpty()) {
            return predicate;
        }
        return predicate + "("
                + String.join(", ", args.stream().map(Text::quote).toList()) + ")";
    }

    /** A list as a Modusfile writes it: {@code ["sh", "-c"]}. */
    public static String list(List<String> items) {
        return "[" + String.join(", ", items.stream().map(Text::quote).toList()) + "]";
    }

    /** One POSIX shell word that means the given text. */
    public static String shellQuote(String text) {
        return "'" + text.replace("'", "'\\''") + "'";
    }

    /** As {@link #shellQuote}, but a text that needs no quotes gets none. */
    public static String shellWord(String text) {
        return text.matches("[\\w@%+:,./=-]+") ? text : shellQuote(text);
    }

    /** The text with the user and the password of each web address masked, and those of an SSH address with a password. */
    public static String withoutCredentials(String text) {
        return text.indexOf('@') < 0 ? text : withoutCredentials(text, 0, text.length());
    }

    /** A part of a text, masked as it is in the whole, so that a cut through an address shows none of its credentials. */
    public static String withoutCredentials(String text, int from, int to) {
        StringBuilder out = new StringBuilder();
        int done = from;
        if (text.indexOf('@', from) >= 0) {
            for (Matcher login = Logins.IN_URL.matcher(text); login.find() && login.start() < to; ) {
                if (login.end() > done && done < to) {
                    out.append(text, done, Math.max(done, login.start())).append("****");
                    done = Math.min(login.end(), to);
                }
            }
        }
        return out.append(text, done, to).toString();
    }

    /** Holds the pattern, so that it is compiled only when some text has an {@code @}. */
    private static final class Logins {
        // A password may hold an apostrophe. Anywhere else, one more likely ends a quoted address.
        static final Pattern IN_URL = Pattern.compile("(?i)(?<=://)(?:(?<=https?://)[^\\s/?#\"']+"
                + "|(?<=(?:https?|ssh|git|ftp)://)[^\\s/?#\"':]*:[^\\s/?#\"]*)(?=@)");
    }

    /** The text with each {@code %2F} and the like decoded as UTF-8. A malformed escape stays as it is. */
    public static String percentDecoded(String text) {
        return URLDecoder.decode(text.replaceAll("%(?!\\p{XDigit}{2})", "%25").replace("+", "%2B"), UTF_8);
    }

    /** Text that is safe to show: control characters but the tab are spelt out, and credentials in URLs are masked. */
    public static String printable(String original) {
        String text = withoutCredentials(original);
        int plain = 0;
        while (plain < text.length() && !Character.isISOControl(text.charAt(plain))) {
            plain++;
        }
        if (plain == text.length()) {
            return text;
        }
        StringBuilder out = new StringBuilder(text.length());
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            if (c == '\n') {
                out.append("\\n");
            } else if (Character.isISOControl(c) && c != '\t') {
                out.append(c < 0x10 ? "\\x0" : "\\x").append(Integer.toHexString(c));
            } else {
                out.append(c);
            }
        }
        return out.toString();
    }

    /** Orders by code point, which is UTF-8 byte order; {@link String#compareTo} differs beyond the BMP. */
    public static int compare(String a, String b) {
        int common = Math.min(a.length(), b.length());
        for (int i = 0; i < common; i++) {
            if (a.charAt(i) != b.charAt(i)) {
                return Integer.compare(a.codePointAt(i), b.codePointAt(i));
            }
        }
        return Integer.compare(a.length(), b.length());
    }

    /** A number with its noun: {@code 1 image}, {@code 2 images}. */
    public static String count(long number, String noun) {
        return number + " " + noun + (number == 1 ? "" : "s");
    }

    /** Why a file operation failed, in words. The JDK's own message is often only the path. */
    public static String reason(IOException failure) {
        if (failure instanceof NoSuchFileException) {
            return "no such file or directory";
        } else if (failure instanceof AccessDeniedException) {
            return "permission denied";
        } else if (failure instanceof NotDirectoryException) {
            return "not a directory";
        } else if (failure instanceof FileAlreadyExistsException) {
            return "a file of that name exists";
        } else if (failure instanceof FileSystemException known && known.getReason() != null) {
            return known.getReason();
        }
        String message = failure.getMessage();
        return message == null ? failure.getClass().getSimpleName() : message;
    }
}
