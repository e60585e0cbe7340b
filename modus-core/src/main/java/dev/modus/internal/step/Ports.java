package dev.modus.internal.step;

import dev.modus.internal.util.Text;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Reads the argument of {@code set_expose}. */
public final class Ports {
    private static final Pattern RANGE = Pattern.compile("(\\d{1,5})(?:-(\\d{1,5}))?(/tcp|/udp|/sctp)?");

    private Ports() {}

    /**
     * The keys of {@code ExposedPorts} that a port or a range of ports stands for, such as {@code 80/tcp}.
     *
     * @throws IllegalArgumentException with a message for the user
     */
    public static List<String> expand(String text) {
        Matcher range = RANGE.matcher(text.toLowerCase(Locale.ROOT));
        if (range.matches()) {
            int first = Integer.parseInt(range.group(1));
            int last = range.group(2) == null ? first : Integer.parseInt(range.group(2));
            String protocol = range.group(3) == null ? "/tcp" : range.group(3);
            if (first <= last && last <= 65_535) {
                return IntStream.rangeClosed(first, last)
                        .mapToObj(port -> port + protocol)
                        .toList();
            }
        }
        throw new IllegalArgumentException(
                Text.quote(text) + " is no port; write one like \"80\", \"53/udp\" or \"8000-8010\"");
    }
}
