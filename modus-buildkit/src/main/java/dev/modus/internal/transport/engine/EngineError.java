package dev.modus.internal.transport.engine;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.modus.internal.image.oci.Json;
import dev.modus.internal.transport.net.HttpResponse;
import dev.modus.source.ModusException;
import java.io.IOException;

/** An engine's own report of an error, as opposed to a connection that failed. */
final class EngineError extends IOException {
    private static final long serialVersionUID = 1L;
    private static final int LONGEST_MESSAGE = 4096;

    private final int status;

    EngineError(String message) {
        this(message, 0);
    }

    private EngineError(String message, int status) {
        super(message);
        this.status = status;
    }

    /** Whether the engine answered with status 404. */
    boolean isNotFound() {
        return status == 404;
    }

    /** Whether the engine answered with status 304, because things already are as the request wants them. */
    boolean isNotModified() {
        return status == 304;
    }

    /** Whether the engine, or a proxy before it, does not offer what was asked, as opposed to having failed at it. */
    boolean isRefusal() {
        // Docker answers 500 when a proxy has taken the Upgrade header away.
        return status == 500
                ? String.valueOf(getMessage()).matches("(?is).*(upgrade|not supported|not implemented|disabled).*")
                : status == 501 || (status < 500 && status != 408 && status != 429);
    }

    /** Reads the engine's message from the body of a response. */
    static EngineError of(HttpResponse response) throws IOException {
        byte[] body = response.body().readNBytes(LONGEST_MESSAGE);
        String message;
        try {
            message = Json.parse(body, "the error").path("message").asText("");
        } catch (ModusException e) {
            message = new String(body, UTF_8).strip().lines().findFirst().orElse("");
        }
        return new EngineError(message.isEmpty() ? "the answer was " + response : message, response.status());
    }
}
