package dev.modus.plan;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What the container of a {@link Run} is given. One container has one sandbox, so the runs of a merge all have the same.
 *
 * @param user from {@code in_user}; null for the image's user
 * @param mounts sorted by kind and then by target
 * @param offline from {@code without_network}
 */
public record Sandbox(@Nullable String user, List<Mount> mounts, boolean offline) {
    /** No operator applies. */
    public static final Sandbox DEFAULT = new Sandbox(null, List.of(), false);

    /** The secret {@code id} as a file at {@code path}, which if relative starts at the run's working directory. */
    public record Secret(String id, String path) {}

    public Sandbox {
        mounts = List.copyOf(mounts);
    }

    /** The mounts of one kind. */
    public List<Mount> mounts(Mount.Kind kind) {
        return mounts.stream().filter(mount -> mount.kind() == kind).toList();
    }

    /** The paths of {@code with_cache}. A relative one starts at the run's working directory. */
    public List<String> caches() {
        return mounts(Mount.Kind.CACHE).stream().map(Mount::target).toList();
    }

    /** The secrets of {@code with_secret}. */
    public List<Secret> secrets() {
        return mounts(Mount.Kind.SECRET).stream()
                .map(mount -> new Secret(mount.source(), mount.target()))
                .toList();
    }

    /** Whether {@code with_ssh} applies. */
    public boolean ssh() {
        return !mounts(Mount.Kind.SSH).isEmpty();
    }
}
