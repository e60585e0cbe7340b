package dev.modus.internal.lang.data;

import dev.modus.source.Span;
import java.util.List;

/** The arguments of one fact, and where its file has them. */
public record Row(List<String> values, Span span) {}
