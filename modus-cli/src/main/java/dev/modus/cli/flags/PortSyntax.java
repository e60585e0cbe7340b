package dev.modus.cli.flags;

import dev.modus.build.ContainerOptions.Port;
import dev.modus.internal.util.Text;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Reads a value of {@code docker run --publish}. */
final class PortSyntax {
    private static final Pattern PARTS =
            Pattern.compile("(?:(?:(?<address>.*):)?(?<host>[^:/\\]]*):)?(?<container>[^:/]+)(?:/(?<protocol>[^:]*))?");
    private static final Pattern RANGE = Pattern.compile("(\\d{1,5})(?:-(\\d{1,5}))?");
    private static final int LAST_PORT = 65_535;

    private record Range(int first, int last) {
        int size() {
            return last - first + 1;
        }
    }

    private PortSyntax() {}

    /** Gives one entry for each port of the container. */
    static List<Port> parse(String text) {
        Matcher parts = PARTS.matcher(text);
        if (!parts.matches()) {
            throw new IllegalArgumentException(Text.quote(text) + " is not [[ADDRESS:]HOST_PORT:]PORT[/PROTOCOL]");
        }
        String address = address(Objects.requireNonNullElse(parts.group("address"), ""));
        String protocol =
                Objects.requireNonNullElse(parts.group("protocol"), "tcp").toLowerCase(Locale.ROOT);
        if (!List.of("tcp", "udp", "sctp").contains(protocol)) {
            throw new IllegalArgumentException(
                    "the protocol " + Text.quote(protocol) + " is not one of tcp, udp, sctp");
        }
        String hostText = Objects.requireNonNullElse(parts.group("host"), "");
        Range host = hostText.isEmpty() ? null : range(hostText, 0);
        Range container = range(parts.group("container"), 1);
        if (container.size() == 1) {
            return List.of(new Port(address, hostText, container.first(), protocol));
        } else if (host != null && host.size() != container.size()) {
            throw new IllegalArgumentException("the two ranges in " + Text.quote(text) + " differ in length");
        }
        return IntStream.range(0, container.size())
                .mapToObj(i -> new Port(
                        address, host == null ? "" : String.valueOf(host.first() + i), container.first() + i, protocol))
                .toList();
    }

    private static Range range(String text, int lowest) {
        Matcher ends = RANGE.matcher(text);
        if (ends.matches()) {
            int first = Integer.parseInt(ends.group(1));
            int last = ends.group(2) == null ? first : Integer.parseInt(ends.group(2));
            if (lowest <= first && first <= last && last <= LAST_PORT) {
                return new Range(first, last);
            }
        }
        throw new IllegalArgumentException(Text.quote(text) + " is no port from " + lowest + " to " + LAST_PORT
                + ", nor a range such as 8000-8009");
    }

    private static String address(String text) {
        String bare = text.replaceFirst("^\\[(.*)]$", "$1");
        if (bare.isEmpty() || Locations.isAddress(bare)) {
            return bare;
        }
        throw new IllegalArgumentException(Text.quote(text) + " is no IP address, such as 127.0.0.1 or [::1]");
    }
}
