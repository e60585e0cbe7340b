package dev.modus.internal.transport.registry;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A registry's demand for authentication. The scheme and the parameters' names are in lower case. */
record Challenge(String scheme, Map<String, String> parameters) {
    private static final Pattern ITEM =
            Pattern.compile("([\\w-]++)(?:\\s*+=\\s*+(?:\"((?:[^\"\\\\]++|\\\\.)*+)\"|([^\\s,]*+)))?");

    /** Chooses among {@code WWW-Authenticate} headers, preferring a bearer token to a password. */
    static Optional<Challenge> choose(List<String> headers) {
        List<Challenge> offered = new ArrayList<>();
        Matcher item = ITEM.matcher(String.join(", ", headers));
        while (item.find()) {
            String name = item.group(1).toLowerCase(Locale.ROOT);
            String value = item.group(2) == null ? item.group(3) : item.group(2).replaceAll("\\\\(.)", "$1");
            if (value == null) {
                offered.add(new Challenge(name, new HashMap<>()));
            } else if (!offered.isEmpty()) {
                offered.get(offered.size() - 1).parameters.put(name, value);
            }
        }
        return offered.stream()
                .filter(Challenge::isBearer)
                .findFirst()
                .or(() -> offered.stream()
                        .filter(each -> each.scheme.equals("basic"))
                        .findFirst());
    }

    boolean isBearer() {
        return scheme.equals("bearer");
    }

    String parameter(String name) {
        return parameters.getOrDefault(name, "");
    }
}
