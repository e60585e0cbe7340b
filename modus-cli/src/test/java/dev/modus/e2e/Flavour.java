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
    /** Podman, through its Docker API. It has no BuildKit, so only a test that names it gets it. */
    PODMAN,
    /**
     * {@link #NEWEST_CONTAINERD} with {@code buildkit-qemu-aarch64} and the base {@code arm64v8/busybox}, for a test that
     * starts it. Debian's QEMU does not follow an {@code exec}, so an arm64 step can use only the shell's built-ins.
     */
    EMULATING,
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
