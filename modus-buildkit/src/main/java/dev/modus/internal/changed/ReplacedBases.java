package dev.modus.internal.changed;

import dev.modus.internal.fingerprint.AnswerFingerprint;
import dev.modus.internal.fingerprint.StepFingerprint;
import dev.modus.plan.From;
import dev.modus.plan.ImageReference;
import dev.modus.source.Diagnostic;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Finds the answers that are up to date only until this build moves the tag of their base. */
final class ReplacedBases {
    private ReplacedBases() {}

    /** Returns one warning for each such base. */
    static List<Diagnostic> warnings(List<Comparison> all) {
        Map<String, String> builtByTag = new HashMap<>();
        for (Comparison each : all) {
            if (each.current() == null) {
                each.image()
                        .tags()
                        .forEach(tag ->
                                builtByTag.put(fullName(tag), each.answer().literal()));
            }
        }
        Map<String, Diagnostic> found = new LinkedHashMap<>();
        for (Comparison each : all) {
            if (each.current() != null && !builtByTag.isEmpty()) {
                addWarnings(each.answer(), builtByTag, found);
            }
        }
        return List.copyOf(found.values());
    }

    private static void addWarnings(
            AnswerFingerprint skipped, Map<String, String> builtByTag, Map<String, Diagnostic> found) {
        for (AnswerFingerprint.OnPlatform target : skipped.targets()) {
            for (StepFingerprint step : target.steps()) {
                if (step.step().action() instanceof From from && !from.isScratch()) {
                    String built = builtByTag.get(fullName(from.reference()));
                    if (built != null) {
                        found.putIfAbsent(
                                built,
                                Diagnostic.warning(
                                                step.step().span(),
                                                skipped.literal() + " stays on the old image of this name, although "
                                                        + built + " is built with that tag now")
                                        .withHelp(
                                                "start from the rule and not from its tag (for a Dockerfile, define `dockerfile_image`), or build again"));
                    }
                }
            }
        }
    }

    private static String fullName(String reference) {
        return ImageReference.parse(reference).toString();
    }
}
