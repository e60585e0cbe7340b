package dev.modus.plan;

/** An action that adds exactly one layer. */
public sealed interface Layer extends Action permits Run, Copy, Merge {
    /** What decides, beside its content, whether the layer is made again. */
    Caching caching();
}
