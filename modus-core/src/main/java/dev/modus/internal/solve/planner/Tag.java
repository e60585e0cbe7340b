package dev.modus.internal.solve.planner;

import dev.modus.source.Span;

/** A name for an image, not yet checked, and the {@code ::tag} or the template that gives it. */
public record Tag(String reference, Span span) {}
