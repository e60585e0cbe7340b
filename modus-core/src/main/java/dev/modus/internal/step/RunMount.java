package dev.modus.internal.step;

import dev.modus.plan.Mount;
import dev.modus.plan.MountOptions;
import java.util.Objects;

/**
 * A mount of a run, with its defaults filled in.
 *
 * @param path clean and absolute if the image's working directory is known. For a secret in a variable, the variable's
 *     name.
 * @param id names the cache, the secret or the agent
 * @param mode the permission bits of the mounted directory, file or socket
 */
public record RunMount(Mount mount, String path, String id, int mode) {
    /** Only the image knows another user's number, so for any user but root a mount with no options is open to all. */
    static RunMount of(Mount mount, String path, String id, boolean forRoot) {
        int standard = defaultMode(mount.kind());
        int open = (standard >> 6) * 0111;
        MountOptions options = mount.options();
        return new RunMount(
                mount,
                path,
                id,
                options == null ? (forRoot ? standard : open) : Objects.requireNonNullElse(options.mode(), standard));
    }

    private static int defaultMode(Mount.Kind kind) {
        return switch (kind) {
            case CACHE, BIND, TMPFS -> 0755;
            case SECRET, SECRET_ENV -> 0400;
            case SSH -> 0600;
        };
    }

    public Mount.Kind kind() {
        return mount.kind();
    }

    public MountOptions options() {
        return mount.optionsOrDefaults();
    }

    /** Whether the mode is the one that BuildKit gives such a mount when it is told none. */
    public boolean hasDefaultMode() {
        return mode == defaultMode(kind());
    }
}
