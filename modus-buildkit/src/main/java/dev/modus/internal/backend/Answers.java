package dev.modus.internal.backend;

import dev.modus.internal.util.Text;
import dev.modus.plan.Image;
import dev.modus.plan.Plan;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** The answers of a request, each once however many platforms it is built for. */
public final class Answers {
    private static final Comparator<Image> BY_ARGUMENTS = Comparator.comparing(
            image -> image.args().toArray(String[]::new), (a, b) -> Arrays.compare(a, b, Text::compare));

    private Answers() {}

    /** Each distinct answer of the plans, in order, with the tags that it has on any platform. */
    public static List<Image> of(List<Plan> plans) {
        if (plans.size() == 1) {
            return plans.get(0).images();
        }
        Map<String, Image> images = new LinkedHashMap<>();
        plans.forEach(plan -> plan.images().forEach(image -> images.merge(image.literal(), image, Answers::merged)));
        return images.values().stream().sorted(BY_ARGUMENTS).toList();
    }

    private static Image merged(Image first, Image next) {
        if (first.defaultTag() || next.defaultTag()) {
            return next.defaultTag() ? first : next;
        }
        List<String> tags = Stream.concat(first.tags().stream(), next.tags().stream())
                .distinct()
                .toList();
        return new Image(first.predicate(), first.args(), first.step(), tags, false);
    }
}
