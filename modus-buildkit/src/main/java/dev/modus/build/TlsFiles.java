package dev.modus.build;

import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * The PEM files for one TLS connection.
 *
 * @param authority the certificates to trust; null for the JDK's
 * @param certificate the client's certificate, for mutual TLS
 * @param key the private key of the client's certificate
 * @param serverName the name that the server's certificate must hold; null for the host in the address
 */
public record TlsFiles(
        @Nullable Path authority,
        @Nullable Path certificate,
        @Nullable Path key,
        @Nullable String serverName) {

    /**
     * Checks that a certificate and its key come together.
     *
     * @throws IllegalArgumentException with a message for the user
     */
    public TlsFiles {
        if ((certificate == null) != (key == null)) {
            throw new IllegalArgumentException(
                    certificate == null
                            ? key + " comes without its certificate"
                            : certificate + " comes without its key");
        }
    }

    /** Whichever of {@code ca.pem}, {@code cert.pem} and {@code key.pem} a directory holds. */
    public static TlsFiles in(Path directory) {
        return new TlsFiles(
                existing(directory, "ca.pem"), existing(directory, "cert.pem"), existing(directory, "key.pem"), null);
    }

    private static @Nullable Path existing(Path directory, String name) {
        Path file = directory.resolve(name);
        return Files.exists(file) ? file : null;
    }
}
