package dev.modus.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import dev.modus.builders.BackendChoice;
import dev.modus.e2e.generated.Fixtures;
import dev.modus.e2e.generated.Outcome;
import dev.modus.e2e.generated.PastFaults;
import dev.modus.e2e.generated.Recipe;
import dev.modus.e2e.generated.RecipeGenerator;
import dev.modus.e2e.generated.Tally;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

/**
 * Random recipes give the same image on every builder as their Dockerfiles give with {@code docker buildx}.
 *
 * <p>A case depends only on its seed. {@code -Dgenerated.seed=S -Dgenerated.count=N} runs the seeds from S on, so a count
 * of 1 repeats one case. Seed 0 also brings the recipes of {@link PastFaults}.
 */
class GeneratedIT {
    /** This many seeds in a row share their fixtures, and are built together. */
    private static final int BATCH = 50;

    private static final String MERGED = "-merged";

    private final long first = Long.getLong("generated.seed", 0);
    private final long count = Long.getLong("generated.count", 20);
    private final Tally tally = new Tally();

    @Test
    void everyBuilderAgreesWithDocker() {
        assertThat(count).as("generated.count").isPositive();
        Map<Long, List<Long>> batches = LongStream.range(first, first + count)
                .boxed()
                .collect(Collectors.groupingBy(seed -> seed / BATCH, TreeMap::new, Collectors.toList()));
        // The engine is this test's own, because it is pruned, and because some recipes make Docker break off its
        // calls.
        try (Engine engine = Engine.start(Flavour.NEWEST)) {
            byte[] busybox = busybox(engine);
            batches.forEach((batch, seeds) -> {
                runBatch(engine, busybox, batch, seeds);
                if (batches.size() > 1) {
                    engine.docker("system", "prune", "--all", "--force").succeeds();
                }
            });
        }
        assertThat(tally.faults())
                .as("what was expected (-) and what was built (+)")
                .isEmpty();
    }

    private static byte[] busybox(Engine engine) {
        Path file = Io.tempDir().resolve("busybox");
        String container =
                engine.docker("create", engine.base("busybox")).succeeds().out().strip();
        engine.docker("cp", container + ":/bin/busybox", file).succeeds();
        engine.docker("rm", container).succeeds();
        return Io.get(() -> Files.readAllBytes(file));
    }

    /** Prints its faults at once, since a long run may be stopped early. */
    private void runBatch(Engine engine, byte[] busybox, long batch, List<Long> seeds) {
        Fixtures fixtures = new Fixtures(batch, engine.registry() + "/generated", busybox);
        Map<String, Recipe> recipes = new TreeMap<>(seeds.contains(0L) ? PastFaults.recipes(fixtures) : Map.of());
        seeds.forEach(seed -> recipes.put("seed-" + seed, RecipeGenerator.generate(fixtures, seed)));

        int known = tally.faults().size();
        compare(new RecipeBuilds(engine, fixtures), recipes);

        List<String> faults = tally.faults();
        if (faults.size() > known) {
            faults.subList(known, faults.size()).forEach(System.out::println);
            System.out.println("=== The files of these cases, in " + fixtures);
        }
        System.out.println("=== Seeds " + first + " to " + seeds.get(seeds.size() - 1) + "\n" + tally);
    }

    private void compare(RecipeBuilds builds, Map<String, Recipe> recipes) {
        Map<String, Recipe> unmerged = new TreeMap<>();
        Map<String, Recipe> all = new TreeMap<>();
        recipes.forEach((name, recipe) -> {
            unmerged.put(name, recipe.unmerged());
            if (!recipe.equals(recipe.unmerged())) {
                all.put(name + MERGED, recipe);
            }
        });
        all.putAll(unmerged);

        Map<String, Outcome> buildKit = builds.withModus(BackendChoice.BUILDKIT, all);
        Set<String> doubtful = all.keySet().stream()
                .filter(name -> !buildKit.get(name).isBuilt())
                .collect(Collectors.toSet());
        Map<String, Outcome> docker = builds.withDocker(unmerged, doubtful);
        Map<String, Map<String, Outcome>> builders = new LinkedHashMap<>();
        builders.put("buildkit", buildKit);
        builders.put("engine API", builds.withModus(BackendChoice.DOCKER, all));
        builders.put("embedded", builds.withModus(BackendChoice.EMBEDDED, without(Recipe::hasRun, all)));
        builders.put("transpiled", builds.transpiled(without(Recipe::leavesWorkdirUnmade, all), doubtful));

        all.forEach((name, recipe) -> builders.forEach((builder, outcomes) -> {
            Outcome outcome = outcomes.get(name);
            if (outcome != null && name.endsWith(MERGED)) {
                tally.againstUnmerged(builder, name, recipe, outcomes.get(name.replace(MERGED, "")), outcome);
            } else if (outcome != null) {
                tally.againstDocker(builder, name, recipe, docker.get(name), outcome);
            }
        }));
    }

    private static Map<String, Recipe> without(Predicate<Recipe> unfit, Map<String, Recipe> recipes) {
        Map<String, Recipe> rest = new TreeMap<>(recipes);
        rest.values().removeIf(unfit);
        return rest;
    }
}
