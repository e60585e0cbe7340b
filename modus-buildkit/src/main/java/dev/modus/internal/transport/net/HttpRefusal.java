package dev.modus.internal.transport.net;

import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeParseException;
import org.jspecify.annotations.Nullable;

/** An error response, with what {@link Retries} needs to know of it. */
public class HttpRefusal extends IOException {
    private static final long serialVersionUID = 1L;

    private final int status;
    private final boolean passing;
    private final Duration retryAfter;

    public HttpRefusal(String message, HttpResponse response) {
        super(message);
        this.passing = response.isPassingFault();
        this.status = response.status();
        this.retryAfter = delay(response.header("Retry-After"));
    }

    public int status() {
        return status;
    }

    /** Whether the same request may succeed later. */
    public boolean isPassing() {
        return passing;
    }

    /** Returns how long the server asks us to wait before a retry, or zero if it does not say. */
    public Duration retryAfter() {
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
