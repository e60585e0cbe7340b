package dev.modus.internal.backend;

import dev.modus.plan.Image;
import dev.modus.plan.Plan;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/**
 * Decides which answers are complete. An answer is complete when it was built on every platform whose plan has it. For
 * example, if {@code app} was built for amd64 and failed for arm64, it is incomplete and is not published at all.
 *
 * @param <T> what the caller holds for each target that was built, such as a {@link Product}
 */
public final class CompleteAnswers<T> {
    private final Map<String, List<T>> byLiteral = new HashMap<>();

    public CompleteAnswers(List<Plan> plans, List<T> built, Function<T, Target> targetOf) {
        Map<String, T> byTarget = new HashMap<>();
        built.forEach(each -> byTarget.put(targetOf.apply(each).key(), each));
        Map<String, List<String>> needed = new HashMap<>();
        for (Plan plan : plans) {
            for (Image image : plan.images()) {
                needed.computeIfAbsent(image.literal(), unused -> new ArrayList<>())
                        .add(new Target(plan, image, List.of()).key());
            }
        }
        needed.forEach((literal, keys) -> {
            if (byTarget.keySet().containsAll(keys)) {
                byLiteral.put(literal, keys.stream().map(byTarget::get).toList());
            }
        });
    }

    public boolean contains(Image answer) {
        return byLiteral.containsKey(answer.literal());
    }

    /** Returns what was built for an answer, in the order of the plans. The list is empty if the answer is incomplete. */
    public List<T> platformsOf(Image answer) {
        return byLiteral.getOrDefault(answer.literal(), List.of());
    }
}
