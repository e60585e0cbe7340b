package dev.modus.e2e.generated;

/**
 * What came of building a recipe: an image, or else the reason why there is none.
 *
 * @param excuse a known reason why it may differ from another outcome, or null
 */
public record Outcome(Listing image, String refusal, String excuse) {
    private static final String STOPPED = "the whole build stopped: ";

    public static Outcome built(Listing image) {
        return new Outcome(image, null, null);
    }

    public static Outcome refused(String reason) {
        return new Outcome(null, reason, null);
    }

    /** A refusal that ended the whole build, although it was told to keep going. */
    public static Outcome stopped(String reason) {
        return refused(STOPPED + reason);
    }

    public boolean stopsOthers() {
        return refusal != null && refusal.startsWith(STOPPED);
    }

    public Outcome excused(String reason) {
        return new Outcome(image, refusal, reason);
    }

    public boolean isBuilt() {
        return image != null;
    }
}
