package dev.modus;

import dev.modus.source.Span;

/** A {@code test} directive. It passes when {@link Query#whyNot()} of its goal is empty. */
public record Test(String name, Span span, Query goal) {}
