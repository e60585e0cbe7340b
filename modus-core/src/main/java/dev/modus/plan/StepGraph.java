package dev.modus.plan;

import dev.modus.internal.step.StepInterner;
import dev.modus.source.Span;
import org.jspecify.annotations.Nullable;

/**
 * Makes steps, one object for each distinct pair of parent and action.
 *
 * @deprecated A helper that was never meant to be API. It keeps working, but gains nothing new.
 */
@Deprecated
public final class StepGraph {
    private final StepInterner delegate = new StepInterner();

    public Step step(@Nullable Step parent, Action action, Span span, String rule) {
        return delegate.step(parent, action, span, rule);
    }

    public Step part(Layer action, Span span, String rule) {
        return delegate.part(action, null, span, rule);
    }

    public int size() {
        return delegate.size();
    }
}
