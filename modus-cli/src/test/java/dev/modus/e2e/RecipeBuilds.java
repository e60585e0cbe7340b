package dev.modus.e2e;

import dev.modus.Program;
import dev.modus.build.BuildRequest;
import dev.modus.build.Builder;
import dev.modus.build.Output;
import dev.modus.build.ProgressListener;
import dev.modus.builders.BackendChoice;
import dev.modus.builders.Builders;
import dev.modus.e2e.generated.Excuses;
import dev.modus.e2e.generated.Fixtures;
import dev.modus.e2e.generated.Listing;
import dev.modus.e2e.generated.Outcome;
import dev.modus.e2e.generated.Recipe;
import dev.modus.e2e.generated.SavedImages;
import dev.modus.plan.Image;
import dev.modus.plan.Plan;
import dev.modus.plan.Step;
import dev.modus.source.Diagnostic;
import dev.modus.source.ModusException;
import dev.modus.source.Span;
import dev.modus.transpile.Dockerfile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.UUID;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;

/**
 * Builds a batch of named recipes in each way, and reads the images back. Modus runs in this process, and each way takes
 * all the recipes at once, because starting programs would cost more than the builds do.
 */
final class RecipeBuilds {

    private final Engine engine;
    private final Path home = Io.tempDir();
    private final Path context = Io.get(() -> Files.createDirectory(home.resolve("context")));
    private final Bakery bakery;

    /** Unpacks the context, and puts the bases into the engine and its registry. */
    RecipeBuilds(Engine engine, Fixtures fixtures) {
        this.engine = engine;
        bakery = new Bakery(engine, context);
        Path files = Io.get(() -> Files.write(home.resolve("context.tar"), fixtures.contextArchive()));
        Command.of("tar", "-xpf", files, "--numeric-owner", "--xattrs", "--xattrs-include=*", "-C", context)
                .succeeds();
        String architecture = System.getProperty("os.arch").replace("aarch64", "arm64");
        Path bases = Io.get(() -> Files.write(home.resolve("bases.tar"), fixtures.basesArchive(architecture)));
        engine.docker("load", "-i", bases).succeeds();
        fixtures.references().forEach(base -> engine.docker("push", base).succeeds());
    }

    /** Builds each recipe's own Dockerfile. {@code doubtful} names those that are likely to fail. */
    Map<String, Outcome> withDocker(Map<String, Recipe> recipes, Set<String> doubtful) {
        Map<String, String> dockerfiles = new TreeMap<>();
        recipes.forEach((name, recipe) -> dockerfiles.put(name, recipe.dockerfile()));
        String repository = newRepository();
        Map<String, Outcome> outcomes =
                fromEngine(repository, recipes.keySet(), bakery.bake(repository, dockerfiles, doubtful));
        outcomes.replaceAll((name, outcome) -> Excuses.ofDocker(outcome, context));
        return outcomes;
    }

    /** Builds the Dockerfile that Modus writes for each recipe. */
    Map<String, Outcome> transpiled(Map<String, Recipe> recipes, Set<String> doubtful) {
        if (recipes.isEmpty()) {
            return Map.of();
        }
        String repository = newRepository();
        Plan plan = plan(recipes, repository);
        Map<String, String> dockerfiles = new TreeMap<>();
        Map<String, List<Diagnostic>> warnings = new HashMap<>();
        Map<String, String> errors = new HashMap<>();
        for (Image image : plan.images()) {
            try {
                Dockerfile dockerfile = Dockerfile.of(plan.only(List.of(image)));
                dockerfiles.put(name(image), dockerfile.text());
                warnings.put(name(image), dockerfile.warnings());
            } catch (ModusException e) {
                errors.put(name(image), e.getMessage());
            }
        }
        errors.putAll(bakery.bake(repository, dockerfiles, doubtful));
        Map<String, Outcome> outcomes = fromEngine(repository, recipes.keySet(), errors);
        outcomes.replaceAll((name, outcome) ->
                Excuses.ofTranspiler(Excuses.ofDocker(outcome, context), warnings.getOrDefault(name, List.of())));
        return outcomes;
    }

    /** If a recipe stops the whole build, each half of the batch is built again, until that recipe is alone. */
    Map<String, Outcome> withModus(BackendChoice backend, Map<String, Recipe> recipes) {
        try {
            return recipes.isEmpty() ? Map.of() : build(backend, recipes);
        } catch (ModusException e) {
            SortedMap<String, Recipe> sorted = new TreeMap<>(recipes);
            String middle = List.copyOf(sorted.keySet()).get(sorted.size() / 2);
            if (sorted.size() == 1) {
                return Map.of(middle, Outcome.stopped(e.getMessage()));
            }
            Map<String, Outcome> outcomes = new TreeMap<>(withModus(backend, sorted.headMap(middle)));
            outcomes.putAll(withModus(backend, sorted.tailMap(middle)));
            if (outcomes.values().stream().noneMatch(Outcome::stopsOthers)) {
                throw e;
            }
            return outcomes;
        }
    }

    private Map<String, Outcome> build(BackendChoice backend, Map<String, Recipe> recipes) {
        String repository = newRepository();
        Path archive = home.resolve("embedded.tar");
        boolean embedded = backend == BackendChoice.EMBEDDED;
        Plan plan = plan(recipes, repository);
        BuildRequest request = BuildRequest.of(context, plan)
                // BuildKit is checked for some warnings only in the build that makes the layer.
                .noCache(backend == BackendChoice.BUILDKIT)
                .keepGoing(true)
                .network(embedded ? BuildRequest.Network.DEFAULT : BuildRequest.Network.NONE)
                .outputs(embedded ? List.of(new Output(Output.Format.TAR, archive)) : List.of())
                .request();
        Map<String, String> environment = new HashMap<>(engine.environment());
        environment.put("XDG_DATA_HOME", home.resolve("data").toString());
        environment.put("XDG_CACHE_HOME", home.resolve("cache").toString());
        Map<String, String> errors = new HashMap<>();
        List<Diagnostic> warnings = new CopyOnWriteArrayList<>();
        ProgressListener listener = new ProgressListener() {
            @Override
            public void notice(Diagnostic notice) {
                warnings.add(notice);
            }
        };
        try (Builder builder = Builders.open(backend, List.of(), environment)) {
            for (var failure : Io.get(() -> builder.build(request, listener)).failures()) {
                String error = failure.cause() + " " + failure.output();
                failure.answers().forEach(image -> errors.put(name(image), error));
            }
        }
        Map<String, Outcome> outcomes = embedded && errors.size() < recipes.size()
                ? outcomes(repository, recipes.keySet(), errors, Io.get(() -> SavedImages.read(archive)))
                : fromEngine(repository, recipes.keySet(), errors);
        for (Image image : plan.images()) {
            outcomes.compute(name(image), (name, outcome) -> Excuses.ofWarnings(outcome, about(image, warnings)));
        }
        return outcomes;
    }

    private static List<Diagnostic> about(Image image, List<Diagnostic> warnings) {
        List<Span> places = Plan.stepsBehind(List.of(image.step())).stream()
                .flatMap(step -> Stream.concat(Stream.of(step), step.parts().stream()))
                .map(Step::span)
                .toList();
        return warnings.stream()
                .filter(warning -> warning.span() != null && places.contains(warning.span()))
                .toList();
    }

    private static Plan plan(Map<String, Recipe> recipes, String repository) {
        StringBuilder rules = new StringBuilder();
        recipes.forEach((name, recipe) -> rules.append("case(\"" + name + "\") :- " + recipe.modusfile() + ".\n"));
        return Program.parse(rules.toString())
                .query("case(X)")
                .tags(List.of(repository + ":${X}"))
                .plan();
    }

    private static String name(Image image) {
        return image.args().get(0);
    }

    /** The name is new, so that no image of an earlier run can pass for one of this run. */
    private static String newRepository() {
        return "localhost/generated-" + UUID.randomUUID();
    }

    private Map<String, Outcome> fromEngine(String repository, Set<String> names, Map<String, String> errors) {
        List<String> tags = names.stream()
                .filter(name -> !errors.containsKey(name))
                .map(name -> repository + ":" + name)
                .toList();
        Map<String, Listing> images = new HashMap<>();
        List<String> withLayers = new ArrayList<>();
        if (!tags.isEmpty()) {
            var inspected = engine.docker("image", "inspect", tags).succeeds().json();
            for (int i = 0; i < tags.size(); i++) {
                if (inspected.get(i).at("/RootFS/Layers").isEmpty()) {
                    images.put(
                            tags.get(i),
                            SavedImages.withoutLayers(inspected.get(i).path("Config")));
                } else {
                    withLayers.add(tags.get(i));
                }
            }
        }
        if (!withLayers.isEmpty()) {
            Path archive = home.resolve("saved.tar");
            engine.docker("save", "-o", archive, withLayers).succeeds();
            images.putAll(Io.get(() -> SavedImages.read(archive)));
        }
        return outcomes(repository, names, errors, images);
    }

    private static Map<String, Outcome> outcomes(
            String repository, Set<String> names, Map<String, String> errors, Map<String, Listing> images) {
        Map<String, Outcome> outcomes = new TreeMap<>();
        for (String name : names) {
            Listing image = images.get(repository + ":" + name);
            if (image == null && !errors.containsKey(name)) {
                throw new AssertionError(name + " has neither an image nor an error");
            }
            outcomes.put(name, image == null ? Outcome.refused(errors.get(name)) : Outcome.built(image));
        }
        return outcomes;
    }
}
