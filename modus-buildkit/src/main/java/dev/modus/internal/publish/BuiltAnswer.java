package dev.modus.internal.publish;

import dev.modus.internal.backend.CompleteAnswers;
import dev.modus.internal.backend.Product;
import dev.modus.internal.util.Text;
import dev.modus.plan.Image;
import dev.modus.plan.Plan;
import dev.modus.plan.Platform;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * An answer that was built on every platform on which it exists.
 *
 * @param image with the tags that it has on any platform
 * @param products in the order of the request's platforms
 */
record BuiltAnswer(Image image, List<Product> products) {
    private static final Comparator<Image> BY_ARGUMENTS = Comparator.comparing(
            image -> image.args().toArray(String[]::new), (a, b) -> Arrays.compare(a, b, Text::compare));

    /** Each distinct answer of the plans, in order. */
    static List<Image> imagesOf(List<Plan> plans) {
        if (plans.size() == 1) {
            return plans.get(0).images();
        }
        Map<String, Image> images = new LinkedHashMap<>();
        plans.forEach(
                plan -> plan.images().forEach(image -> images.merge(image.literal(), image, BuiltAnswer::merged)));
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

    /** Returns the answers that were built on all their platforms, in order. */
    static List<BuiltAnswer> complete(List<Plan> plans, List<Product> products) {
        CompleteAnswers<Product> complete = new CompleteAnswers<>(plans, products, Product::target);
        return imagesOf(plans).stream()
                .filter(complete::contains)
                .map(image -> new BuiltAnswer(image, complete.platformsOf(image)))
                .toList();
    }

    /** Returns the index of the product that has the tags. A store without indexes can tag only one platform. */
    int tagged() {
        for (int i = 0; i < products.size(); i++) {
            if (!products.get(i).target().tags().isEmpty()) {
                return i;
            }
        }
        return 0;
    }

    /** Whether the store lacks some of its annotations. */
    boolean missesAnnotations() {
        return products.stream()
                .anyMatch(product -> !product.missingAnnotations().isEmpty());
    }

    List<Platform> platforms() {
        return products.stream().map(product -> product.target().platform()).toList();
    }
}
