package dev.modus.internal.backend.buildkit;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.google.protobuf.ByteString;
import dev.modus.internal.backend.buildkit.wire.ControlApi.StatusResponse;
import dev.modus.internal.backend.buildkit.wire.ControlApi.Timestamp;
import dev.modus.internal.backend.buildkit.wire.ControlApi.Vertex;
import dev.modus.internal.backend.buildkit.wire.ControlApi.VertexLog;
import dev.modus.internal.backend.buildkit.wire.ControlApi.VertexStatus;
import dev.modus.internal.image.oci.Json;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * A status stream as text. Each vertex, status and log is one line of JSON, and the lines after the first of a response
 * are indented. Digests are replaced by numbers such as {@code #1}, so a recording survives changes to the ops.
 */
final class StatusText {
    private final Map<String, String> numbers = new HashMap<>();

    private StatusText() {}

    static String format(List<StatusResponse> responses) {
        StatusText text = new StatusText();
        StringBuilder out = new StringBuilder();
        for (StatusResponse response : responses) {
            List<String> lines = new ArrayList<>();
            response.getVertexesList()
                    .forEach(vertex -> lines.add(text.line(vertex).toString()));
            response.getStatusesList()
                    .forEach(status -> lines.add(text.line(status).toString()));
            response.getLogsList().forEach(log -> lines.add(text.line(log).toString()));
            if (!lines.isEmpty()) {
                out.append(String.join("\n  ", lines)).append('\n');
            }
        }
        return out.toString();
    }

    private ObjectNode line(String kind, String digest) {
        return Json.object().put(kind, numbers.computeIfAbsent(digest, unused -> "#" + (numbers.size() + 1)));
    }

    private ObjectNode line(Vertex vertex) {
        ObjectNode line = line("vertex", vertex.getDigest()).put("name", vertex.getName());
        if (vertex.hasStarted()) {
            line.put("started", true);
        }
        if (vertex.hasCompleted()) {
            line.put("completed", true);
        }
        if (vertex.getCached()) {
            line.put("cached", true);
        }
        return vertex.getError().isEmpty()
                ? line
                : line.put("error", shorten(vertex.getError().toStringUtf8()));
    }

    /** The error of a merge repeats its whole script. */
    private static String shorten(String error) {
        return error.length() <= 240 ? error : error.substring(0, 80) + "..." + error.substring(error.length() - 80);
    }

    private ObjectNode line(VertexStatus status) {
        return line("status", status.getVertex())
                .put("id", status.getID())
                .put("current", status.getCurrent())
                .put("total", status.getTotal());
    }

    private ObjectNode line(VertexLog log) {
        return line("log", log.getVertex())
                .put("stream", log.getStream())
                .put("msg", log.getMsg().toStringUtf8());
    }

    static List<StatusResponse> parse(String text) {
        List<StatusResponse> responses = new ArrayList<>();
        for (String lines : text.split("\n(?! )", -1)) {
            StatusResponse.Builder response = StatusResponse.newBuilder();
            lines.lines().forEach(line -> add(response, Json.parse(line.getBytes(UTF_8), "a recording")));
            responses.add(response.build());
        }
        return responses;
    }

    private static void add(StatusResponse.Builder response, JsonNode line) {
        if (line.has("status")) {
            response.addStatuses(VertexStatus.newBuilder()
                    .setVertex(line.get("status").asText())
                    .setID(line.get("id").asText())
                    .setCurrent(line.get("current").asLong())
                    .setTotal(line.get("total").asLong()));
        } else if (line.has("log")) {
            response.addLogs(VertexLog.newBuilder()
                    .setVertex(line.get("log").asText())
                    .setStream(line.get("stream").asLong())
                    .setMsg(ByteString.copyFromUtf8(line.get("msg").asText())));
        } else {
            Vertex.Builder vertex = Vertex.newBuilder()
                    .setDigest(line.get("vertex").asText())
                    .setName(line.get("name").asText())
                    .setCached(line.has("cached"))
                    .setError(ByteString.copyFromUtf8(line.path("error").asText()));
            if (line.has("started")) {
                vertex.setStarted(Timestamp.getDefaultInstance());
            }
            if (line.has("completed")) {
                vertex.setCompleted(Timestamp.getDefaultInstance());
            }
            response.addVertexes(vertex);
        }
    }
}
