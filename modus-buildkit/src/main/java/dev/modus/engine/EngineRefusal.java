package dev.modus.engine;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.modus.net.HttpResponse;
import dev.modus.oci.Json;
import dev.modus.source.ModusException;
import java.io.IOException;

/** An engine's own report of an error, as opposed to a connection that failed. */
final class EngineRefusal extends IOException {
    private static final long serialVersionUID = 1L;
    private static final int LONGEST_MESSAGE = 4096;

    EngineRefusal(String message) {
        super(message);
    }

    /** Reads the engine's words from the body of an answer. */
    static EngineRefusal of(HttpResponse response) throws IOException {
        byte[] body = response.body().readNBytes(LONGEST_MESSAGE);
        String message;
        try {
            message = Json.parse(body, "the error").path("message").asText("");
        } catch (ModusException e) {
            message = new String(body, UTF_8).strip().lines().findFirst().orElse("");
        }
        return new EngineRefusal(message.isEmpty() ? "the answer was " + response : message);
    }
}
