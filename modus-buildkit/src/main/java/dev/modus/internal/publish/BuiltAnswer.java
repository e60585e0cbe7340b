package dev.modus.internal.publish;

import dev.modus.internal.backend.Answers;
import dev.modus.internal.backend.CompleteAnswers;
import dev.modus.internal.backend.Product;
import dev.modus.plan.Image;
import dev.modus.plan.Plan;
import dev.modus.plan.Platform;
import java.util.List;

/**
 * An answer that was built on every platform on which it exists.
 *
 * @param image with the tags that it has on any platform
 * @param products in the order of the request's platforms
 */
record BuiltAnswer(Image image, List<Product> products) {

    /** Returns the answers that were built on all their platforms, in order. */
    static List<BuiltAnswer> complete(List<Plan> plans, List<Product> products) {
        CompleteAnswers<Product> complete = new CompleteAnswers<>(plans, products, Product::target);
        return Answers.of(plans).stream()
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
