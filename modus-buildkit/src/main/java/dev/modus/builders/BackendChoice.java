package dev.modus.builders;

import java.util.Locale;

/** The kind of builder to open. */
public enum BackendChoice {
    /** BuildKit if it answers, else the Docker Engine API, else the embedded builder. */
    AUTO,
    /** BuildKit: the one inside Docker, or standalone ones by address. */
    BUILDKIT,
    /** The Docker Engine API, for engines without BuildKit. */
    DOCKER,
    /** The embedded builder, which needs no engine and can do every step except {@code run}. */
    EMBEDDED;

    /** The name that {@code --backend} takes. */
    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
