package dev.modus.build;

import dev.modus.internal.util.Text;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Where a standalone buildkitd listens.
 *
 * @param address {@code unix://PATH}, {@code tcp://HOST:PORT}, {@code ssh://[USER@]HOST[:PORT][/SOCKET]} or {@code
 *     docker-container://NAME}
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
        if (SCHEMES.stream().noneMatch(scheme -> address.startsWith(scheme) && !address.equals(scheme))) {
            throw new IllegalArgumentException(Text.quote(address) + " is no builder's address; write unix://PATH,"
                    + " tcp://HOST:PORT, ssh://[USER@]HOST or docker-container://NAME");
        } else if (tls != null && !address.startsWith("tcp://")) {
            throw new IllegalArgumentException("TLS is for tcp:// addresses, not for " + Text.quote(address));
        }
    }

    /** An address without TLS. */
    public static BuilderAddress of(String address) {
        return new BuilderAddress(address, null);
    }
}
