package dev.modus.builders;

import dev.modus.build.Builder;
import dev.modus.build.BuilderAddress;
import dev.modus.source.Diagnostic;
import dev.modus.source.ModusException;
import java.util.List;
import java.util.Map;

/** Opens builders. */
public final class Builders {
    private Builders() {}

    /** The best builder that this process's environment leads to. */
    public static Builder open() {
        return open(BackendChoice.AUTO, List.of(), System.getenv());
    }

    /** Connects to a builder. */
    public static Builder open(BackendChoice choice, List<BuilderAddress> addresses, Map<String, String> environment) {
        throw new ModusException(Diagnostic.error(null, "no backend is available"));
    }
}
