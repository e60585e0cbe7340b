package dev.modus.e2e;

import java.util.Locale;

/** The engines that {@code scripts/test-engine} can start. */
enum Flavour {
    /** Docker 20.10 with BuildKit 0.8. */
    DOCKER20,
    /** Docker 26.1 on the classic image store. */
    DOCKER26,
    /** Docker 26.1 on the containerd image store. */
    CONTAINERD;

    /** The environment variable that holds the folder of a running engine of this flavour. */
    String variable() {
        return "MODUS_TEST_" + name();
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
