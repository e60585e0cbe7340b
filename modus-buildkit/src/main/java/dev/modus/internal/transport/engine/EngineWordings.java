package dev.modus.internal.transport.engine;

/** Recognises the errors that an engine tells apart only by their words, and not by a status. */
public final class EngineWordings {
    private EngineWordings() {}

    /** Whether an upload would have put a file where a directory is, or the reverse. */
    public static boolean isKindClash(Exception fault) {
        return says(fault, "cannot overwrite");
    }

    /** Whether another container has the name. Docker and Podman give this error different statuses. */
    public static boolean isNameTaken(Exception fault) {
        return says(fault, "already in use");
    }

    /** On the containerd store a commit can lose its lease, as to a prune. The container is still whole. */
    static boolean isLostLease(Exception fault) {
        return says(fault, "lease does not exist");
    }

    private static boolean says(Exception fault, String words) {
        return String.valueOf(fault.getMessage()).contains(words);
    }
}
