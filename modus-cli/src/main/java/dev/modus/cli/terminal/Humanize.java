package dev.modus.cli.terminal;

import dev.modus.internal.util.Text;
import java.util.regex.Pattern;

/** Short forms of times, sizes, ids and step output. */
public final class Humanize {
    private static final String[] UNITS = {"kB", "MB", "GB", "TB", "PB", "EB"};
    private static final int ID_LENGTH = 12;

    private Humanize() {}

    /** Formats a duration, such as {@code 0.4s}, {@code 12.0s} or {@code 3m07s}. */
    public static String time(long nanos) {
        long tenths = nanos / 100_000_000;
        if (tenths < 600) {
            return tenths / 10 + "." + tenths % 10 + "s";
        }
        long seconds = tenths / 10 % 60;
        return tenths / 600 + (seconds < 10 ? "m0" : "m") + seconds + "s";
    }

    /** Formats a size in powers of 1000, as Docker does: {@code 512 B}, {@code 2.1 MB}. */
    public static String size(long bytes) {
        if (bytes < 1000) {
            return bytes + " B";
        }
        long tenths = bytes / 100;
        int unit = 0;
        for (; tenths >= 10_000; unit++) {
            tenths /= 1000;
        }
        return tenths / 10 + "." + tenths % 10 + " " + UNITS[unit];
    }

    /** Shortens a digest to the id that {@code docker images} shows and {@code docker run} takes. */
    public static String id(String digest) {
        int start = digest.indexOf(':') + 1;
        return digest.substring(start, Math.min(digest.length(), start + ID_LENGTH));
    }

    /** Removes the colours from a line that a step printed, and escapes other control characters. */
    public static String output(String line) {
        return Text.printable(
                line.indexOf('\u001b') < 0 ? line : Colours.CODE.matcher(line).replaceAll(""));
    }

    static String transfer(long bytes, long total) {
        return size(bytes) + (total > 0 ? " of " + size(total) : "");
    }

    static int width(String text) {
        return text.codePointCount(0, text.length());
    }

    /** Cuts text that is longer than the width, and ends it in three dots. */
    public static String clip(String text, int width) {
        if (width(text) <= width) {
            return text;
        }
        return text.substring(0, text.offsetByCodePoints(0, Math.max(0, width - 3))) + "...";
    }

    /** Puts two dots in place of the middle of text that is longer than the width. */
    public static String clipMiddle(String text, int width) {
        if (width(text) <= width) {
            return text;
        }
        int kept = Math.max(0, width - 2);
        return text.substring(0, text.offsetByCodePoints(0, kept / 2)) + ".."
                + text.substring(text.offsetByCodePoints(text.length(), kept / 2 - kept));
    }

    /** Holds the pattern, so that it is compiled only when a step prints in colour. */
    private static final class Colours {
        static final Pattern CODE = Pattern.compile("\u001b\\[[0-9;]*m");
    }
}
