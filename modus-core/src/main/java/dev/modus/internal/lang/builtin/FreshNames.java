package dev.modus.internal.lang.builtin;

import java.util.HashMap;
import java.util.HashSet;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Hands out names that are valid in a Modusfile, and that are all different. */
public final class FreshNames {
    private final Set<String> taken = new HashSet<>();
    private final Map<String, Integer> lastNumbers = new HashMap<>();
    private final String separator;
    private final Set<String> avoided;

    private FreshNames(String separator, Set<String> avoided) {
        this.avoided = avoided;
        this.separator = separator;
    }

    /** Names for predicates and operators. None hides a built-in. */
    public static FreshNames ofPredicates() {
        FreshNames names = new FreshNames("_", Set.of());
        Stream.of(Operation.values()).map(Operation::word).forEach(names.taken::add);
        Builtins.standard().stream().map(Builtin::word).forEach(names.taken::add);
        // A parameter is often called so, and an import has no use for the step.
        names.taken.remove(Operation.TAG.word());
        return names;
    }

    /** Names for the variables of a clause. */
    public static FreshNames ofVariables(Set<String> avoided) {
        return new FreshNames("", avoided);
    }

    /** The name with an underscore for each character that a name cannot hold, and with a number after it if it is taken. */
    public String take(String wanted) {
        String valid = wanted.replaceAll("[^\\w-]", "_").replaceFirst("^(?![A-Za-z]|_+[A-Za-z0-9])", "arg_");
        String name = valid;
        while (avoided.contains(name) || !taken.add(name)) {
            name = valid + separator + (lastNumbers.merge(valid, 1, Integer::sum) + 1);
        }
        return name;
    }

    /** A variable for a build argument: {@code GoVersion} for {@code GO_VERSION}. */
    public String takeVariable(String argument) {
        String camel = Stream.of(argument.replaceFirst("^(TARGET|BUILD)(OS|ARCH|VARIANT|PLATFORM)$", "$1_$2")
                        .split("[^A-Za-z0-9]+", -1))
                .filter(part -> !part.isEmpty())
                .map(part -> part.substring(0, 1).toUpperCase(Locale.ROOT)
                        + (part.matches("[A-Z0-9]+") ? part.substring(1).toLowerCase(Locale.ROOT) : part.substring(1)))
                .collect(Collectors.joining());
        return take(camel.matches("[A-Z].*") ? camel : "Arg" + camel);
    }
}
