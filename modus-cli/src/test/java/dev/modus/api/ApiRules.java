package dev.modus.api;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/** The promises of docs/java-api.md, as rules over the lines that {@link ApiSignatures} writes. */
final class ApiRules {
    /** Modus hands these out and users only read them, so their constructors may change. Their accessors may not. */
    private static final Set<String> HANDED_OUT = Set.of(
            "dev.modus.Test",
            "dev.modus.build.BuildResult",
            "dev.modus.build.BuiltImage",
            "dev.modus.build.StepFailure",
            "dev.modus.build.Store$Daemon",
            "dev.modus.build.Store$Engine",
            "dev.modus.build.Store$Layout",
            "dev.modus.build.StoredImage",
            "dev.modus.build.Task",
            "dev.modus.plan.Caching",
            "dev.modus.plan.Copy",
            "dev.modus.plan.From",
            "dev.modus.plan.Healthcheck",
            "dev.modus.plan.Image",
            "dev.modus.plan.Merge",
            "dev.modus.plan.Plan",
            "dev.modus.plan.Run",
            "dev.modus.plan.Sandbox",
            "dev.modus.plan.Sandbox$Secret",
            "dev.modus.plan.Setting",
            "dev.modus.proof.Proof",
            "dev.modus.proof.TraceEvent",
            "dev.modus.transpile.Dockerfile",
            "dev.modus.transpile.Dockerfile$Target");

    /** Its Javadoc tells users not to implement it, so it may gain abstract methods. */
    private static final String BUILDER = "dev.modus.build.Builder";

    private static final Pattern MODUS_TYPE = Pattern.compile("dev\\.modus\\.[\\w.$]*[\\w$]");

    private ApiRules() {}

    /** Returns the changes that would break code written against the release. */
    static List<String> breaks(Collection<String> released, Collection<String> current) {
        List<String> breaks = new ArrayList<>();
        for (String line : released) {
            boolean exempt = HANDED_OUT.contains(type(line)) && fact(line).startsWith("public new(");
            if (!current.contains(line) && !exempt && !isAbstractMethod(line)) {
                breaks.add("changed or removed: " + line);
            }
        }
        for (String line : current) {
            boolean usersImplement = released.contains(type(line) + ": " + ApiSignatures.OPEN)
                    && !type(line).equals(BUILDER);
            if (usersImplement && isAbstractMethod(line) && !released.contains(line)) {
                breaks.add("new abstract method: " + line);
            }
        }
        return breaks;
    }

    /** Returns the lines that mention a Modus type which is not itself a public type of the API. */
    static List<String> leaks(Collection<String> current) {
        List<String> api = current.stream().map(ApiRules::type).distinct().toList();
        return current.stream()
                .filter(line -> !MODUS_TYPE
                        .matcher(fact(line))
                        .results()
                        .map(MatchResult::group)
                        .allMatch(api::contains))
                .toList();
    }

    private static boolean isAbstractMethod(String line) {
        return fact(line).startsWith(ApiSignatures.ABSTRACT);
    }

    private static String type(String line) {
        return line.substring(0, line.indexOf(": "));
    }

    private static String fact(String line) {
        return line.substring(line.indexOf(": ") + 2);
    }
}
