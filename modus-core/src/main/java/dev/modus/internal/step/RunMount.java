package dev.modus.internal.step;

/**
 * Something that is mounted while a run lasts.
 *
 * @param path clean and absolute if the image's working directory is known
 * @param id names the cache, the secret or the agent
 * @param mode the permission bits of the mounted directory, file or socket, which belongs to root
 */
public record RunMount(Kind kind, String path, String id, int mode) {
    /** What is mounted, with the mode that it has for root and the one that opens it to any user. */
    public enum Kind {
        CACHE(0755, 0777),
        SECRET(0400, 0444),
        SSH(0600, 0666);

        private final int forRoot;
        private final int forAll;

        Kind(int forRoot, int forAll) {
            this.forRoot = forRoot;
            this.forAll = forAll;
        }
    }

    /** Only the image knows another user's number, so for any user but root a mount is open to all. */
    static RunMount of(Kind kind, String path, String id, boolean forRoot) {
        return new RunMount(kind, path, id, forRoot ? kind.forRoot : kind.forAll);
    }

    /** Whether the mode is the one that BuildKit gives such a mount when it is told none. */
    public boolean hasDefaultMode() {
        return mode == kind.forRoot;
    }
}
