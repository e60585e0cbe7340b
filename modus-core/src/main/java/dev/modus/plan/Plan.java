package dev.modus.plan;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The images that answer a query on one platform, and the steps that make them.
 *
 * @param images sorted by their arguments; for several queries, those of each query in turn
 * @param steps each distinct step once, after all of its inputs
 * @param ruleArguments for a step, the arguments that its {@linkplain Step#rule() rule} was called with. Where the calls
 *     that share the step differ, an argument is null. They only describe the step, and are no part of any cache key.
 */
public record Plan(
        Platform platform, List<Image> images, List<Step> steps, Map<Step, List<@Nullable String>> ruleArguments) {
    public Plan {
        images = List.copyOf(images);
        steps = List.copyOf(steps);
        ruleArguments = Map.copyOf(ruleArguments);
    }

    public Plan(Platform platform, List<Image> images, List<Step> steps) {
        this(platform, images, steps, Map.of());
    }

    /** A plan for some of these images alone, with only the steps that they need. */
    public Plan only(List<Image> chosen) {
        return new Plan(
                platform, chosen, stepsBehind(chosen.stream().map(Image::step).toList()), ruleArguments);
    }

    /** The images that cannot be built without the given step, which may be a merge's part or a cache probe. */
    public List<Image> imagesNeeding(Step needed) {
        Set<Step> affected = new HashSet<>();
        for (Step step : steps) {
            if (step.equals(needed)
                    || step.parts().contains(needed)
                    || step.caching().probes().contains(needed)
                    || step.inputs().stream().anyMatch(affected::contains)) {
                affected.add(step);
            }
        }
        return images.stream().filter(image -> affected.contains(image.step())).toList();
    }

    /** The given steps and all that they need, inputs first. */
    public static List<Step> stepsBehind(Collection<Step> results) {
        // Inputs have smaller numbers, so one pass downwards finds them all, and leaves them in order.
        int last = -1;
        for (Step result : results) {
            last = Math.max(last, result.number());
        }
        @Nullable Step[] byNumber = new Step[last + 1];
        for (Step result : results) {
            byNumber[result.number()] = result;
        }
        List<Step> ordered = new ArrayList<>();
        for (int number = last; number >= 0; number--) {
            Step step = byNumber[number];
            if (step != null) {
                ordered.add(step);
                for (Step input : step.inputs()) {
                    byNumber[input.number()] = input;
                }
            }
        }
        Collections.reverse(ordered);
        return ordered;
    }
}
