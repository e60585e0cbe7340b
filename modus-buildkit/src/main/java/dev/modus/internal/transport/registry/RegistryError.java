package dev.modus.internal.transport.registry;

import dev.modus.internal.transport.net.HttpResponse;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeParseException;
import org.jspecify.annotations.Nullable;

/** An error response from a registry or its token service. */
final class RegistryError extends IOException {
    private static final long serialVersionUID = 1L;

    private final int status;
    private final boolean passing;
    private final String server;
    private final Duration retryAfter;

    /** Reads the server's own message from the body of a response. */
    RegistryError(String server, HttpResponse response) {
        this(server, server, response);
    }

    /** {@code speaker} is what the message calls whoever answered, and {@code server} is whose login was used. */
    RegistryError(String speaker, String server, HttpResponse response) {
        super(speaker + " answered " + response + Explanation.of(response));
        this.server = server;
        this.passing = response.isPassingFault();
        this.status = response.status();
        this.retryAfter = delay(response.header("Retry-After"));
    }

    String server() {
        return server;
    }

    int status() {
        return status;
    }

    /** Whether the same request may succeed later. */
    boolean isPassing() {
        return passing;
    }

    /** Returns how long the server asks us to wait before a retry, or zero if it does not say. */
    Duration retryAfter() {
        return retryAfter;
    }

    private static Duration delay(@Nullable String header) {
        if (header == null) {
            return Duration.ZERO;
        } else if (header.matches("\\d{1,9}")) {
            return Duration.ofSeconds(Long.parseLong(header));
        }
        try {
            return Duration.between(Instant.now(), DateTimeFormatter.RFC_1123_DATE_TIME.parse(header, Instant::from));
        } catch (DateTimeParseException e) {
            return Duration.ZERO;
        }
    }
}
