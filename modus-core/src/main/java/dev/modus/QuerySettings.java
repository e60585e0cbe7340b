package dev.modus;

import dev.modus.internal.dockerfile.syntax.ContextFiles;
import dev.modus.plan.Platform;
import dev.modus.proof.TraceEvent;
import dev.modus.source.Diagnostic;
import dev.modus.source.Limits;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The settings of a {@link Query}. Only a fresh copy is ever changed, before a new query takes it, so queries stay
 * immutable.
 */
final class QuerySettings {
    Limits limits;
    ContextFiles context;
    Map<String, String> parameters = Map.of();
    Platform platform = Platform.host();
    Platform buildPlatform = Platform.host();
    List<String> tags = List.of();

    @Nullable
    Instant deadline;

    BooleanSupplier cancelled = () -> false;

    @Nullable
    Consumer<TraceEvent> trace;

    Consumer<Diagnostic> warnings = unheard -> {};

    QuerySettings(Limits limits, ContextFiles context) {
        this.context = context;
        this.limits = limits;
    }

    QuerySettings copy() {
        QuerySettings copy = new QuerySettings(limits, context);
        copy.parameters = parameters;
        copy.platform = platform;
        copy.buildPlatform = buildPlatform;
        copy.tags = tags;
        copy.deadline = deadline;
        copy.cancelled = cancelled;
        copy.trace = trace;
        copy.warnings = warnings;
        return copy;
    }

    @Nullable
    String reasonToStop() {
        if (cancelled.getAsBoolean() || Thread.currentThread().isInterrupted()) {
            return "the query was cancelled";
        }
        return deadline != null && Instant.now().isAfter(deadline) ? "the query passed its deadline" : null;
    }
}
