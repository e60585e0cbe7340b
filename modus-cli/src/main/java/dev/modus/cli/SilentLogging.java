package dev.modus.cli;

/**
 * A configuration of {@code java.util.logging} with no handlers. gRPC logs stack traces for faults that also reach us as
 * failed calls. The JDK makes an instance when the first logger is needed, so other commands load no logging at all.
 */
public final class SilentLogging {
    private static final String PREFIX = "java.util.logging.config.";

    /** Configures nothing, in place of the JDK's default. */
    public SilentLogging() {}

    /** Selects this configuration, unless the user has named another. */
    static void install() {
        if (System.getProperty(PREFIX + "class") == null && System.getProperty(PREFIX + "file") == null) {
            System.setProperty(PREFIX + "class", SilentLogging.class.getName());
        }
    }
}
