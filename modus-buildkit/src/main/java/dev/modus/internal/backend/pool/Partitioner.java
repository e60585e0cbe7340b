package dev.modus.internal.backend.pool;

import dev.modus.internal.step.BasePlatforms;
import dev.modus.plan.Image;
import dev.modus.plan.Plan;
import dev.modus.plan.Platform;
import dev.modus.plan.Step;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * Splits answers among builders. A platform goes to the builders that run it natively, else to those that list it, else
 * to all. Answers that share a layer form a family and stay together, so that the layer is built once. The largest
 * family goes to the builder with the least work. The same input gives the same split, which keeps each builder's cache
 * warm.
 */
final class Partitioner {
    private record Family(List<Image> images, long layers) {}

    private Partitioner() {}

    /** Returns the plans for each builder, given the platforms that each lists, its own first. It may get none. */
    static List<List<Plan>> split(List<Plan> plans, List<List<Platform>> builders) {
        List<List<Plan>> shares = new ArrayList<>();
        builders.forEach(unused -> shares.add(new ArrayList<>()));
        long[] load = new long[builders.size()];
        // Work that only some builders can do is placed first, so that the rest can balance the load.
        List<Plan> hardestFirst = plans.stream()
                .sorted(Comparator.comparingInt(
                        plan -> best(plan.platform(), builders).size()))
                .toList();
        for (Plan plan : hardestFirst) {
            List<Integer> able = best(plan.platform(), builders);
            Map<Integer, Set<Image>> given = new HashMap<>();
            for (Family family : families(plan)) {
                int idlest = able.stream()
                        .min(Comparator.comparingLong(builder -> load[builder]))
                        .orElseThrow();
                load[idlest] += family.layers() + family.images().size();
                given.computeIfAbsent(idlest, unused -> new HashSet<>()).addAll(family.images());
            }
            given.forEach((builder, images) -> shares.get(builder)
                    .add(plan.only(
                            plan.images().stream().filter(images::contains).toList())));
        }
        return shares;
    }

    /** The builders that suit a platform best. */
    private static List<Integer> best(Platform wanted, List<List<Platform>> builders) {
        int best =
                builders.stream().mapToInt(listed -> rank(listed, wanted)).min().orElseThrow();
        return IntStream.range(0, builders.size())
                .filter(i -> rank(builders.get(i), wanted) == best)
                .boxed()
                .toList();
    }

    /** Lower is better. A native builder need not list the platform: an old amd64 processor lacks amd64/v3. */
    private static int rank(List<Platform> listed, Platform wanted) {
        if (BasePlatforms.runs(listed, wanted)) {
            return BasePlatforms.isNative(listed.get(0), wanted) ? 0 : 1;
        }
        return BasePlatforms.sameProcessor(listed.get(0), wanted) ? 2 : 3;
    }

    /**
     * Groups answers into families, largest first. A shared base does not join two answers, since every builder can
     * pull it.
     */
    private static List<Family> families(Plan plan) {
        // A forest over the steps that have a layer at or below them. Each tree is one family.
        Map<Step, Step> parents = new HashMap<>();
        for (Step step : plan.steps()) {
            List<Step> layered =
                    step.inputs().stream().filter(parents::containsKey).toList();
            if (!layered.isEmpty() || !step.parts().isEmpty()) {
                parents.put(step, step);
                layered.forEach(input -> parents.put(root(step, parents), root(input, parents)));
            }
        }
        Map<Step, Long> layers = new HashMap<>();
        for (Step step : plan.steps()) {
            if (!step.parts().isEmpty()) {
                layers.merge(root(step, parents), 1L, Long::sum);
            }
        }
        Map<Step, List<Image>> members = new LinkedHashMap<>();
        for (Image image : plan.images()) {
            members.computeIfAbsent(root(image.step(), parents), unused -> new ArrayList<>())
                    .add(image);
        }
        return members.entrySet().stream()
                .map(family -> new Family(family.getValue(), layers.getOrDefault(family.getKey(), 0L)))
                .sorted(Comparator.comparingLong(Family::layers).reversed())
                .toList();
    }

    private static Step root(Step step, Map<Step, Step> parents) {
        Step at = step;
        for (Step up = parents.getOrDefault(at, at); !up.equals(at); up = parents.getOrDefault(at, at)) {
            Step further = parents.getOrDefault(up, up);
            parents.put(at, further);
            at = further;
        }
        return at;
    }
}
