package dev.modus.plan;

import org.jspecify.annotations.Nullable;

/**
 * Something that a {@link Run} sees while it lasts, and that is in no layer.
 *
 * @param source for a bind mount, a path as in a {@link Copy} but without wildcards; for a cache, a secret or an agent,
 *     its id; empty for the default, or if there is none
 * @param target a path, or for {@link Kind#SECRET_ENV} a variable's name; empty for the default. A relative path starts at
 *     the run's working directory, except that a bind mount's starts at the image's.
 * @param image where a bind mount's files come from; null for the build context
 * @param options null if the operator was given no list. The mount is then open to any user that the run may have.
 */
public record Mount(
        Kind kind,
        String source,
        String target,
        @Nullable Step image,
        @Nullable MountOptions options) {
    /** What is mounted. */
    public enum Kind {
        CACHE("with_cache"),
        SECRET("with_secret"),
        SSH("with_ssh"),
        SECRET_ENV("with_secret_env"),
        TMPFS("with_tmpfs"),
        BIND("mount");

        private final String operator;

        Kind(String operator) {
            this.operator = operator;
        }

        /** Its name in a Modusfile. */
        public String operator() {
            return operator;
        }
    }

    /** Its options, which are all at their defaults if it was given none. */
    public MountOptions optionsOrDefaults() {
        return options == null ? MountOptions.DEFAULT : options;
    }
}
