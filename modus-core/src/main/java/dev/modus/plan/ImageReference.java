package dev.modus.plan;

import dev.modus.internal.util.Text;
import java.util.Locale;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * An image's name, completed as Docker completes it: {@code alpine} is {@code docker.io/library/alpine:latest}.
 *
 * @param tag null only when there is a digest
 */
public record ImageReference(
        String registry,
        String repository,
        @Nullable String tag,
        @Nullable String digest) {
    /** The registry of a name that has none. */
    public static final String DOCKER_HUB = "docker.io";

    private static final int MAX_NAME_LENGTH = 255;
    private static final String HOST_LABEL = "[a-zA-Z0-9](?:[a-zA-Z0-9-]*[a-zA-Z0-9])?";
    private static final Pattern REGISTRY =
            Pattern.compile("(?:" + HOST_LABEL + "(?:\\." + HOST_LABEL + ")*|\\[[a-fA-F0-9:]+])(?::[0-9]+)?");
    private static final Pattern REPOSITORY = Pattern.compile("[a-z0-9]++(?:(?:[./]|__?+|-++)[a-z0-9]++)*+");
    private static final Pattern TAG = Pattern.compile("\\w[\\w.-]{0,127}");
    private static final Pattern DIGEST =
            Pattern.compile("sha256:[a-f0-9]{64}|sha384:[a-f0-9]{96}|sha512:[a-f0-9]{128}");

    /**
     * Reads {@code [registry/]repository[:tag][@digest]}.
     *
     * @throws IllegalArgumentException with a message for the user
     */
    public static ImageReference parse(String text) {
        int at = text.indexOf('@');
        String digest = at < 0 ? null : text.substring(at + 1);
        String tagged = at < 0 ? text : text.substring(0, at);
        int colon = tagged.lastIndexOf(':');
        String tag = colon > tagged.lastIndexOf('/') ? tagged.substring(colon + 1) : null;
        String name = tag == null ? tagged : tagged.substring(0, colon);
        int slash = name.indexOf('/');
        boolean hasRegistry = slash > 0 && namesRegistry(name.substring(0, slash));
        String registry = hasRegistry ? name.substring(0, slash) : DOCKER_HUB;
        String repository = hasRegistry ? name.substring(slash + 1) : name;

        boolean onHub = registry.equals(DOCKER_HUB) || registry.equals("index.docker.io");
        ImageReference reference = new ImageReference(
                onHub ? DOCKER_HUB : registry,
                onHub && !repository.contains("/") ? "library/" + repository : repository,
                tag == null && digest == null ? "latest" : tag,
                digest);
        String fault = name.isEmpty() ? "it has no name" : reference.fault();
        if (fault != null) {
            throw new IllegalArgumentException(Text.quote(text) + " is not a valid image reference: " + fault);
        }
        return reference;
    }

    private static boolean namesRegistry(String first) {
        return first.contains(".")
                || first.contains(":")
                || first.equals("localhost")
                || !first.equals(first.toLowerCase(Locale.ROOT));
    }

    private @Nullable String fault() {
        if (name().length() > MAX_NAME_LENGTH) {
            return "a name, with its registry, has at most " + MAX_NAME_LENGTH + " characters";
        } else if (!REGISTRY.matcher(registry).matches()) {
            return Text.quote(registry) + " is no host name with an optional port";
        } else if (!REPOSITORY.matcher(repository).matches()) {
            return "a name is lower-case letters and digits, separated by `/`, `.`, `_` or `-`";
        } else if (tag != null && !TAG.matcher(tag).matches()) {
            return "a tag is 1 to 128 letters, digits, `_`, `.` and `-`, and starts with neither `.` nor `-`";
        } else if (digest != null && !DIGEST.matcher(digest).matches()) {
            return "a digest is `sha256:` and 64 lower-case hexadecimal digits";
        }
        return null;
    }

    /** The registry and the repository: {@code docker.io/library/alpine}. */
    public String name() {
        return registry + "/" + repository;
    }

    /** The complete reference. */
    @Override
    public String toString() {
        return name() + (tag == null ? "" : ":" + tag) + (digest == null ? "" : "@" + digest);
    }
}
