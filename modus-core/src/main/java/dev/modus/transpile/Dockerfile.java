package dev.modus.transpile;

import dev.modus.plan.Image;
import dev.modus.plan.Plan;
import dev.modus.source.Diagnostic;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/**
 * A plan as a Dockerfile.
 *
 * @param targets one for each answer, in the plan's order
 * @param warnings where it rests on an assumption about a base image, or needs a recent Docker
 */
public record Dockerfile(String text, List<Target> targets, List<Diagnostic> warnings) {
    /** The stage that builds an answer. */
    public record Target(String name, Image image) {}

    public Dockerfile {
        targets = List.copyOf(targets);
        warnings = List.copyOf(warnings);
    }

    /**
     * Transpiles a plan.
     *
     * @throws dev.modus.source.ModusException when the plan holds something that a Dockerfile cannot say
     */
    public static Dockerfile of(Plan plan) {
        return new Transpiler(plan, file -> true).run();
    }

    /** The same, but with no warning about ignore files that this build context does not have. */
    public static Dockerfile of(Plan plan, Path context) {
        return new Transpiler(plan, file -> Files.exists(context.resolve(file))).run();
    }
}
