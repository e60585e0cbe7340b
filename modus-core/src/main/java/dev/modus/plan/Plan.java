package dev.modus.plan;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * The images that answer a query on one platform, and the steps that make them.
 *
 * @param images sorted by their arguments; for several queries, those of each query in turn
 * @param steps each distinct step once, after all of its inputs
 */
public record Plan(Platform platform, List<Image> images, List<Step> steps) {
    public Plan {
        images = List.copyOf(images);
        steps = List.copyOf(steps);
    }

    /** A plan for some of these images alone, with only the steps that they need. */
    public Plan only(List<Image> chosen) {
        return new Plan(
                platform, chosen, stepsBehind(chosen.stream().map(Image::step).toList()));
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
        Set<Step> seen = new HashSet<>(results);
        Deque<Step> unvisited = new ArrayDeque<>(seen);
        while (!unvisited.isEmpty()) {
            for (Step input : unvisited.pop().inputs()) {
                if (seen.add(input)) {
                    unvisited.push(input);
                }
            }
        }
        List<Step> ordered = new ArrayList<>(seen);
        ordered.sort(Comparator.comparingInt(Step::number));
        return ordered;
    }
}
