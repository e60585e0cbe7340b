package dev.modus.e2e;

import java.util.List;
import java.util.Locale;

/** The engines that {@code scripts/test-engine} can start. */
enum Flavour {
    /** Docker 20.10 with BuildKit 0.8. */
    DOCKER20,
    /** The newest Docker that Debian has, on the classic image store. Its {@code docker exec} inherits umask 0. */
    NEWEST,
    /** The same on the containerd image store. */
    NEWEST_CONTAINERD,
    /** Docker 26.1 on the classic image store, for a test that needs that version and starts it. */
    DOCKER26,
    /** Docker 26.1 on the containerd image store, likewise. */
    CONTAINERD;

    /** The Docker engines that run throughout the suite. */
    static List<Flavour> shared() {
        return List.of(DOCKER20, NEWEST, NEWEST_CONTAINERD);
    }

    /** The environment variable that holds the folder of a running engine of this flavour. */
    String variable() {
        return "MODUS_TEST_" + name();
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
