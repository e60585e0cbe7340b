package dev.modus.internal.backend;

/** An engine's own push failed, although the engine reached the registry. The message is the engine's. */
public final class FailedPush extends RuntimeException {
    private static final long serialVersionUID = 1L;

    public FailedPush(String message, Throwable cause) {
        super(message, cause);
    }
}
