package dev.modus.builders;

import java.util.Locale;

/** Which way to build. */
public enum BackendChoice {
    /** BuildKit if it answers, else the Docker Engine API, else the embedded builder. */
    AUTO,
    /** BuildKit: the one inside Docker, or standalone ones by address. */
    BUILDKIT,
    /** The Docker Engine API, for engines without BuildKit. */
    DOCKER,
    /** No engine at all: everything but {@code run}. */
    EMBEDDED;

    /** The name that {@code --backend} takes. */
    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
