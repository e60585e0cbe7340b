package dev.modus.e2e.generated;

import dev.modus.e2e.generated.RecipeStep.CopyStep;
import dev.modus.e2e.generated.RecipeStep.RunStep;
import java.util.List;
import java.util.Map;

/** The smallest recipe for each fault that random ones have found. They use only files that all fixtures have. */
public final class PastFaults {
    private PastFaults() {}

    public static Map<String, Recipe> recipes(Fixtures fixtures) {
        BaseFixture data = fixtures.bases().get(0);
        BaseFixture shell = fixtures.bases().get(1);
        Recipe other = new Recipe(data, List.of());
        return Map.of(
                "chmod-spares-new-directories",
                recipe(
                        data,
                        new CopyStep(other, "/etc", "/a/b", null, "644", null),
                        new CopyStep(null, "src/file", "/c/d", "app", "600", null),
                        new CopyStep(other, "/etc/p*", "/e/", null, "644", null),
                        new CopyStep(other, "/etc/none*", "/unmade/", null, "644", null)),
                "setgid-is-inherited",
                recipe(data, copy("src/file", "/shared/a/b/", null), copy("src/file", "/shared/c/", "7:8")),
                "setgid-reaches-a-workdir",
                recipe(shell, new RunStep("touch f", "/shared/w", null, "app", null)));
    }

    private static RecipeStep copy(String source, String destination, String owner) {
        return new CopyStep(null, source, destination, owner, null, null);
    }

    private static Recipe recipe(BaseFixture base, RecipeStep... steps) {
        return new Recipe(base, List.of(steps));
    }
}
