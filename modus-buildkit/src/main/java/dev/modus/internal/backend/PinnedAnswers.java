package dev.modus.internal.backend;

import dev.modus.internal.image.config.ImageConfig;
import dev.modus.internal.step.BasePlatforms;
import dev.modus.plan.Image;
import dev.modus.plan.Plan;
import dev.modus.plan.Platform;
import dev.modus.plan.Step;
import dev.modus.source.Diagnostic;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Handles the answers whose {@code from} names another platform than their plan's. As in Docker, such an image takes the
 * plan's platform if that was asked for, and otherwise keeps its own. The parameter {@code explicit} says which is the case.
 */
public final class PinnedAnswers {
    private PinnedAnswers() {}

    /** The config of an answer, with the platform under which it is listed. */
    public static ImageConfig labelled(ImageConfig config, Image answer, Platform wanted, boolean explicit) {
        return explicit && isPinnedElsewhere(answer, wanted) ? config.withPlatform(wanted) : config;
    }

    /** One warning for each such {@code from} of a plan. */
    public static List<Diagnostic> warnings(Plan plan, boolean explicit) {
        Map<Step, Diagnostic> byBase = new LinkedHashMap<>();
        for (Image answer : plan.images()) {
            if (isPinnedElsewhere(answer, plan.platform())) {
                Step base = answer.step();
                while (base.parent() != null) {
                    base = base.parent();
                }
                String effect = explicit ? "gives it the files of " : "makes it an image for ";
                String message = answer.literal() + " is built for " + plan.platform() + ", but this base " + effect
                        + base.platform();
                byBase.putIfAbsent(
                        base,
                        Diagnostic.warning(base.span(), message)
                                .withHelp(
                                        "start the last image from a base without a platform, and copy the results into it"));
            }
        }
        return List.copyOf(byBase.values());
    }

    private static boolean isPinnedElsewhere(Image answer, Platform wanted) {
        Platform pinned = answer.step().platform();
        return pinned != null && !BasePlatforms.serving(wanted).contains(pinned);
    }
}
