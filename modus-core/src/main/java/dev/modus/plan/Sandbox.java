package dev.modus.plan;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What the container of a {@link Run} is given. One container has one sandbox, so the runs of a merge all have the same.
 *
 * @param user from {@code in_user}; null for the image's user
 * @param caches the paths of {@code with_cache}; a relative one starts at the run's working directory
 * @param secrets from {@code with_secret}
 * @param ssh from {@code with_ssh}
 * @param offline from {@code without_network}
 */
public record Sandbox(@Nullable String user, List<String> caches, List<Secret> secrets, boolean ssh, boolean offline) {
    /** No operator applies. */
    public static final Sandbox DEFAULT = new Sandbox(null, List.of(), List.of(), false, false);

    /** The secret {@code id} as a file at {@code path}, which if relative starts at the run's working directory. */
    public record Secret(String id, String path) {}

    public Sandbox {
        caches = List.copyOf(caches);
        secrets = List.copyOf(secrets);
    }
}
