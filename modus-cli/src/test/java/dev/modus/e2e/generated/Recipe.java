package dev.modus.e2e.generated;

import static dev.modus.e2e.generated.RecipeStep.call;

import java.util.List;

/** One image, as a value: a base and the steps on it. An edit of a recipe is a recipe with another list of steps. */
public record Recipe(BaseFixture base, List<RecipeStep> steps) {
    /** The body of a Modusfile rule. */
    public String modusfile() {
        String image = call("from", base.reference());
        for (RecipeStep step : steps) {
            image = step.onto(image);
        }
        return image;
    }

    /** The Dockerfile that means the same. It has no merges, since those change only the split into layers. */
    public String dockerfile() {
        return ReferenceDockerfile.of(this).text();
    }

    /** What Modus must build, given what Docker made of {@link #dockerfile()}. */
    public Listing expected(Listing docker) {
        String workdir = ReferenceDockerfile.of(this).unwrittenWorkdir();
        return workdir == null ? docker : docker.with("WorkingDir", workdir);
    }

    /** The same steps with no merge, also in the images that it copies from. */
    public Recipe unmerged() {
        return new Recipe(
                base, steps.stream().flatMap(step -> step.unmerged().stream()).toList());
    }

    /** Whether no layer makes the last working directory. A Dockerfile cannot say that, since {@code WORKDIR} makes it. */
    public boolean leavesWorkdirUnmade() {
        return ReferenceDockerfile.of(this).isWorkdirNew();
    }

    public boolean hasRun() {
        return steps.stream().anyMatch(RecipeStep::hasRun);
    }
}
