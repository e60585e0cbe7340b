package dev.modus.build;

import dev.modus.plan.Step;
import org.jspecify.annotations.Nullable;

/** A piece of work that progress is reported for: a step, or something like sending the context. Compared by identity. */
public final class Task {
    private final String name;
    private final @Nullable Step step;

    public Task(String name, @Nullable Step step) {
        this.name = name;
        this.step = step;
    }

    /** What is being done, such as {@code run("make")} or {@code push localhost:5000/app:1}. */
    public String name() {
        return name;
    }

    /** The step of the plan, if the task is one. */
    public @Nullable Step step() {
        return step;
    }

    @Override
    public String toString() {
        return name;
    }
}
