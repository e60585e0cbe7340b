package dev.modus.internal.transport.registry;

import com.fasterxml.jackson.databind.JsonNode;
import dev.modus.internal.image.oci.Json;
import dev.modus.internal.transport.net.HttpResponse;
import dev.modus.source.ModusException;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeParseException;
import java.util.LinkedHashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** An error response from a registry or its token service. */
final class RegistryError extends IOException {
    private static final long serialVersionUID = 1L;
    private static final int LONGEST_ERROR = 1 << 16;

    private final int status;
    private final Duration retryAfter;

    /** Reads the server's own message from the body of a response. */
    RegistryError(String server, HttpResponse response) {
        super(server + " answered " + response + explanation(response));
        this.status = response.status();
        this.retryAfter = delay(response.header("Retry-After"));
    }

    int status() {
        return status;
    }

    /** Whether the same request may succeed later. */
    boolean isPassing() {
        return status == 408 || status == 429 || (status >= 500 && status != 501 && status != 505 && status != 507);
    }

    /** Returns how long the server asks us to wait before a retry, or zero if it does not say. */
    Duration retryAfter() {
        return retryAfter;
    }

    private static String explanation(HttpResponse response) {
        try {
            JsonNode body = Json.parse(response.bytes(LONGEST_ERROR), "the error");
            Set<String> messages = new LinkedHashSet<>();
            for (JsonNode error : body.path("errors")) {
                messages.add(error.path("message").asText(error.path("code").asText()));
            }
            return messages.isEmpty() ? "" : " (" + String.join("; ", messages) + ")";
        } catch (IOException | ModusException e) {
            // A gateway's error page says no more than its status.
            return "";
        }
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
