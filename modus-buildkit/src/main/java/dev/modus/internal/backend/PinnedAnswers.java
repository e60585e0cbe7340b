package dev.modus.internal.backend;

import dev.modus.plan.Image;
import dev.modus.plan.Plan;
import dev.modus.plan.Platform;
import dev.modus.plan.Step;
import dev.modus.source.Diagnostic;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Finds the answers whose image is not for the platform that was asked for, because their {@code from} names another. */
public final class PinnedAnswers {
    private PinnedAnswers() {}

    /** One warning for each such {@code from} of a plan. */
    public static List<Diagnostic> warnings(Plan plan) {
        Map<Step, Diagnostic> byBase = new LinkedHashMap<>();
        for (Image image : plan.images()) {
            Platform pinned = image.step().platform();
            if (pinned != null && !pinned.equals(plan.platform())) {
                Step base = image.step();
                while (base.parent() != null) {
                    base = base.parent();
                }
                byBase.putIfAbsent(
                        base,
                        Diagnostic.warning(
                                        base.span(),
                                        image.literal() + " is built for " + plan.platform()
                                                + ", but this base makes it an image for " + pinned)
                                .withHelp(
                                        "start the last image from a base without a platform, and copy the results into it"));
            }
        }
        return List.copyOf(byBase.values());
    }
}
