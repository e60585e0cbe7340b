package dev.modus.internal.transport.registry;

import dev.modus.internal.transport.net.Origin;
import dev.modus.plan.ImageReference;
import java.net.ProtocolException;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Where a registry's API is. Only a mirror can have more than a name.
 *
 * @param name {@code host} or {@code host:port}
 * @param scheme {@code http} or {@code https} if the user chose one, and otherwise empty
 * @param root the path of the API, usually {@code /v2/}
 * @param namespace what comes before each repository's name, such as {@code hub/}
 */
record RegistryAddress(String name, String scheme, String root, String namespace) {
    private static final Pattern URL =
            Pattern.compile("(?:(https?)://)?([\\w.:\\[\\]-]+)(?:((?:/[\\w.~-]+)*?)/v2(?=/|$))?((?:/[\\w.~-]+)*)/*");

    static RegistryAddress of(String name) {
        return new RegistryAddress(name, "", "/v2/", "");
    }

    /** Reads a mirror's URL. Its path is a namespace, except for a part that ends in {@code /v2}. */
    static Optional<RegistryAddress> parse(String url) {
        Matcher parts = URL.matcher(url);
        if (!parts.matches()) {
            return Optional.empty();
        }
        return Optional.of(new RegistryAddress(
                parts.group(2),
                Objects.requireNonNullElse(parts.group(1), ""),
                Objects.requireNonNullElse(parts.group(3), "") + "/v2/",
                (parts.group(4) + "/").substring(1)));
    }

    /** The name that an image's repository has here. */
    String repository(ImageReference image) {
        return namespace + image.repository();
    }

    Origin origin(boolean secure) throws ProtocolException {
        String host = name.equals(ImageReference.DOCKER_HUB) ? "registry-1.docker.io" : name;
        return Origin.of(secure, host, secure ? 443 : 80);
    }
}
