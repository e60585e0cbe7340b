package dev.modus.build;

import dev.modus.internal.util.Text;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Where a standalone buildkitd listens, or the name of a builder that {@code docker buildx ls} lists.
 *
 * @param address {@code unix://PATH}, {@code tcp://HOST:PORT}, {@code ssh://[USER@]HOST[:PORT][/SOCKET]}, {@code
 *     docker-container://NAME}, or a name
 * @param tls for a {@code tcp://} address; null for a connection in the clear
 */
public record BuilderAddress(String address, @Nullable TlsFiles tls) {
    private static final List<String> SCHEMES = List.of("unix://", "tcp://", "ssh://", "docker-container://");

    /**
     * Checks the form of the address.
     *
     * @throws IllegalArgumentException with a message for the user
     */
    public BuilderAddress {
        if (!isName(address)
                && SCHEMES.stream().noneMatch(scheme -> address.startsWith(scheme) && !address.equals(scheme))) {
            throw new IllegalArgumentException(
                    Text.quote(address) + " is no builder's address; write unix://PATH,"
                            + " tcp://HOST:PORT, ssh://[USER@]HOST, docker-container://NAME, or a name from `docker buildx ls`");
        } else if (tls != null && !address.startsWith("tcp://")) {
            throw new IllegalArgumentException("TLS is for tcp:// addresses, not for " + Text.quote(address));
        }
    }

    /** Whether this is the name of a buildx builder or a Docker context. */
    public boolean isName() {
        return isName(address);
    }

    private static boolean isName(String text) {
        return text.matches("[a-zA-Z0-9][\\w.+-]*");
    }

    /** An address without TLS. */
    public static BuilderAddress of(String address) {
        return new BuilderAddress(address, null);
    }
}
