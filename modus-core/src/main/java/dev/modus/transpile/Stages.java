package dev.modus.transpile;

import dev.modus.plan.From;
import dev.modus.plan.NamedContext;
import dev.modus.plan.Plan;
import dev.modus.plan.Step;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The finished stages, in order, under names that Docker and bake both accept. */
final class Stages {
    private static final int LONGEST_NAME = 80;
    private static final int LONGEST_COMMENT = 200;

    private final StringBuilder text =
            new StringBuilder("# Made by `modus transpile`. Build an answer with `docker build --target NAME`.\n");
    private final Set<String> taken = new HashSet<>(List.of("scratch", "context", "default"));
    private final Map<String, Integer> suffixes = new HashMap<>();
    private @Nullable String empty;

    Stages(Plan plan) {
        // A stage called `alpine` would hide the image of that name.
        for (Step step : plan.steps()) {
            if (step.action() instanceof From from) {
                taken.add(from.reference());
            } else if (step.action() instanceof NamedContext context) {
                taken.add(context.name());
            }
        }
    }

    /** A name like the wanted one that no other stage has. */
    String reserve(String wanted) {
        String stem =
                wanted.toLowerCase(Locale.ROOT).replaceAll("[^a-z0-9_-]+", "_").replaceAll("^[^a-z]+|[_-]+$", "");
        stem = stem.isEmpty() ? "stage" : stem.substring(0, Math.min(stem.length(), LONGEST_NAME));
        String name = stem;
        while (!taken.add(name)) {
            name = stem + "-" + (suffixes.merge(stem, 1, Integer::sum) + 1);
        }
        return name;
    }

    /** Finishes a stage, and returns its name. */
    String add(Stage stage, String wanted) {
        String name = reserve(wanted);
        addReserved(stage, name, "");
        return name;
    }

    void addReserved(Stage stage, String name, String comment) {
        text.append(comment.isEmpty() || comment.length() > LONGEST_COMMENT ? "\n" : "\n# " + comment + "\n");
        text.append("FROM ").append(stage.base()).append(" AS ").append(name).append('\n');
        stage.instructions().forEach(instruction -> text.append(instruction).append('\n'));
    }

    /** The name of a stage that holds just the empty directory {@code /empty}. */
    String emptyDirectory() {
        if (empty == null) {
            empty = add(new Stage("scratch").add("WORKDIR /empty"), "empty");
        }
        return empty;
    }

    String text() {
        return text.toString();
    }
}
