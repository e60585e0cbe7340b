package dev.modus.e2e.generated;

import dev.modus.source.Diagnostic;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The differences that fail no test, because Docker is at fault or the user is told. They are still counted. */
public final class Excuses {
    private static final Pattern MISSING =
            Pattern.compile("lstat /(.*): no such file|: \"/(.*)\": not found", Pattern.DOTALL);

    private static final String LOST_CAPABILITIES = "warned of lost capabilities";

    private Excuses() {}

    /** Whether two outcomes may differ. A warning about capabilities excuses nothing else. */
    static boolean cover(Outcome expected, Outcome actual) {
        List<String> excuses = Stream.of(expected.excuse(), actual.excuse())
                .filter(Objects::nonNull)
                .toList();
        if (excuses.stream().anyMatch(excuse -> !excuse.equals(LOST_CAPABILITIES))) {
            return true;
        }
        return !excuses.isEmpty()
                && expected.isBuilt()
                && actual.isBuilt()
                && expected.image().withoutCapabilities().equals(actual.image().withoutCapabilities());
    }

    /** BuildKit and Dockerfiles cannot give some owners and attributes, and Modus then warns. */
    public static Outcome ofWarnings(Outcome outcome, List<Diagnostic> warnings) {
        if (has(warnings, "in a setgid directory|for root if it is missing")) {
            return outcome.excused("warned of a directory's owner");
        }
        return outcome.excuse() == null && has(warnings, "loses its|may lose capabilities")
                ? outcome.excused(LOST_CAPABILITIES)
                : outcome;
    }

    private static boolean has(List<Diagnostic> warnings, String pattern) {
        return warnings.stream()
                .anyMatch(warning ->
                        Pattern.compile(pattern).matcher(warning.message()).find());
    }

    /**
     * Docker fails to send some files that the context has: the directory of a wildcard that matches nothing, and sources
     * with certain odd names. Modus sends them, and builds.
     */
    public static Outcome ofDocker(Outcome outcome, Path context) {
        String refusal = outcome.isBuilt() ? "" : outcome.refusal();
        Matcher missing = MISSING.matcher(refusal);
        boolean unsent = refusal.contains("header key \"followpaths\"")
                || (missing.find() && Files.exists(context.resolve(path(missing)), LinkOption.NOFOLLOW_LINKS));
        return unsent ? outcome.excused("Docker did not send a file") : outcome;
    }

    private static String path(Matcher missing) {
        return missing.group(1) == null ? missing.group(2).replaceAll("\\\\([\\\\\"])", "$1") : missing.group(1);
    }

    /** The transpiler sees neither a base nor the context. It warns where it guesses, and may write a run that fails. */
    public static Outcome ofTranspiler(Outcome outcome, List<Diagnostic> warnings) {
        if (has(warnings, "is assumed|may get the mode")) {
            return outcome.excused("warned of a guess");
        } else if (!outcome.isBuilt() && outcome.refusal().matches("(?s).*cd .* \\|\\| exit;.*exit code: 2")) {
            return outcome.excused("cannot make or enter an in_workdir");
        }
        return ofWarnings(outcome, warnings);
    }
}
