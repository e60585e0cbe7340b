package dev.modus.e2e;

import java.nio.file.Path;

/** The source tree under test. */
final class Checkout {
    /** Maven runs tests in their module's folder. */
    static final Path ROOT = Path.of("").toAbsolutePath().getParent();

    static final Path JAR = ROOT.resolve("modus-cli/target/modus.jar");
    static final Path LAUNCHER = ROOT.resolve("modus");

    private Checkout() {}
}
