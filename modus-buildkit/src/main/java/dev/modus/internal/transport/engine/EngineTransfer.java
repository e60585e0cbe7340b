package dev.modus.internal.transport.engine;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import dev.modus.build.ProgressListener;
import dev.modus.build.Task;
import dev.modus.internal.image.oci.Json;
import dev.modus.internal.transport.net.HttpRequest;
import dev.modus.internal.transport.net.HttpResponse;
import dev.modus.internal.transport.net.IdleTimeout;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.SocketTimeoutException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;

/**
 * Follows the messages in which an engine reports a pull, a push or a load. An engine waits for a stalled registry
 * without end, so a transfer is given up when nothing has changed for too long.
 */
final class EngineTransfer {
    /** No transfer has made progress for the whole limit. */
    static final class Stall extends IOException {
        private static final long serialVersionUID = 1L;

        Stall(Duration limit) {
            super("the registry stalled: no progress in " + limit.toSeconds() + " s");
        }
    }

    private static final Duration LONGEST_INTERVAL = Duration.ofSeconds(10);

    private final Engine engine;
    private final Duration limit;
    // All transfers share this, because the engine queues layers: one may be silent while others are busy.
    private final AtomicLong lastChange = new AtomicLong();

    EngineTransfer(Engine engine, Duration limit) {
        this.engine = engine;
        this.limit = limit;
    }

    /** Reports the bytes as a task's progress, and returns the messages that are not about a single layer. */
    List<String> follow(HttpRequest request, Task task, ProgressListener progress) throws IOException {
        Map<String, JsonNode> layers = new HashMap<>();
        Map<String, long[]> bytes = new HashMap<>();
        List<String> summary = new ArrayList<>();
        lastChange.set(System.nanoTime());
        Duration interval = limit.compareTo(LONGEST_INTERVAL) < 0 ? limit : LONGEST_INTERVAL;
        try (HttpResponse response =
                engine.requireSuccess(request, new IdleTimeout(interval, () -> !isStalled() && engine.isAlive()))) {
            BufferedReader lines = reader(response);
            for (String line = lines.readLine(); line != null; line = lines.readLine()) {
                JsonNode message = parse(line);
                String layer = message.path("id").asText("");
                if (!message.equals(layers.put(layer, message))) {
                    lastChange.set(System.nanoTime());
                } else if (isStalled()) {
                    throw new Stall(limit);
                }
                JsonNode detail = message.path("progressDetail");
                String status = message.path("status").asText("");
                if (layer.isEmpty()) {
                    summary.add(status);
                } else if (detail.has("current") && !status.equals("Extracting")) {
                    bytes.put(layer, new long[] {
                        detail.path("current").asLong(), detail.path("total").asLong()
                    });
                    progress.transferred(task, sum(bytes, 0), Math.max(sum(bytes, 0), sum(bytes, 1)));
                }
            }
            return summary;
        } catch (SocketTimeoutException e) {
            throw isStalled() && engine.isAlive() ? new Stall(limit) : e;
        }
    }

    /** Reads to the end of messages that have no progress to report. */
    void await(HttpRequest request) throws IOException {
        try (HttpResponse response = engine.requireSuccess(request, engine.whileAlive())) {
            BufferedReader lines = reader(response);
            for (String line = lines.readLine(); line != null; line = lines.readLine()) {
                parse(line);
            }
        }
    }

    private boolean isStalled() {
        return System.nanoTime() - lastChange.get() >= limit.toNanos();
    }

    private static BufferedReader reader(HttpResponse response) {
        return new BufferedReader(new InputStreamReader(response.body(), UTF_8));
    }

    /** Reads one message. It may be an error, because the engine sent a success status at the start. */
    private static JsonNode parse(String line) throws EngineError {
        if (!line.startsWith("{")) {
            return Json.object();
        }
        JsonNode message = Json.parse(line.getBytes(UTF_8), "a message of the engine");
        if (message.has("errorDetail") || message.has("error")) {
            throw new EngineError(message.path("errorDetail")
                    .path("message")
                    .asText(message.path("error").asText()));
        }
        return message;
    }

    private static long sum(Map<String, long[]> bytes, int column) {
        return bytes.values().stream().mapToLong(pair -> pair[column]).sum();
    }
}
