package dev.modus.builders;

import dev.modus.internal.backend.Backend;
import dev.modus.internal.transport.engine.Engine;
import org.jspecify.annotations.Nullable;

/**
 * An open backend.
 *
 * @param reason why this backend was chosen, or empty if the choice needs no explanation
 * @param engine the Docker engine that it builds into, if any
 */
record SelectedBackend(
        Backend backend, String reason, @Nullable Engine engine) {
    String description() {
        return backend.description() + (reason.isEmpty() ? "" : " (" + reason + ")");
    }
}
