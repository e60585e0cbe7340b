package dev.modus.internal.transport.registry;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import dev.modus.internal.image.oci.Json;
import dev.modus.internal.transport.net.HttpResponse;
import dev.modus.internal.util.Text;
import dev.modus.source.ModusException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;

/** Finds a server's own words in an error response. Registries, token services and object stores each have a format. */
final class Explanation {
    private static final int LONGEST_BODY = 1 << 16;
    private static final int LONGEST_TEXT = 1000;
    private static final Pattern XML_MESSAGE = Pattern.compile("<Message>([^<]*)</Message>");

    private Explanation() {}

    /** The words in brackets after a space, or nothing. */
    static String of(HttpResponse response) {
        Set<String> parts = new LinkedHashSet<>(inBody(response));
        Challenge.choose(response.headers().getOrDefault("WWW-Authenticate", List.of()))
                .ifPresent(challenge ->
                        parts.addAll(List.of(challenge.parameter("error"), challenge.parameter("error_description"))));
        parts.remove("");
        String text = String.join("; ", parts).replaceAll("\\s+", " ");
        String shown = text.length() > LONGEST_TEXT ? text.substring(0, LONGEST_TEXT) + "..." : text;
        return text.isEmpty() ? "" : " (" + Text.printable(shown) + ")";
    }

    private static List<String> inBody(HttpResponse response) {
        try {
            byte[] body = response.bytes(LONGEST_BODY);
            String text = new String(body, UTF_8).strip();
            if (text.startsWith("{")) {
                return inJson(Json.parse(body, "the error"));
            } else if (text.startsWith("<")) {
                // A gateway's HTML page says no more than its status.
                return XML_MESSAGE
                        .matcher(text)
                        .results()
                        .map(found -> found.group(1))
                        .toList();
            }
            return text.lines().limit(1).toList();
        } catch (IOException | ModusException e) {
            // The status still has to be reported.
            return List.of();
        }
    }

    private static List<String> inJson(JsonNode body) {
        List<String> parts = new ArrayList<>();
        for (JsonNode error : body.path("errors")) {
            String message = error.path("message").asText("");
            JsonNode detail = error.path("detail");
            String more = detail.isEmpty() ? detail.asText("") : detail.toString();
            parts.add((message.isEmpty() ? error.path("code").asText("") : message)
                    + (more.isEmpty() || more.equals(message) ? "" : ": " + more));
        }
        for (String key : List.of("message", "details", "detail", "error", "error_description")) {
            parts.add(body.path(key).asText(""));
        }
        return parts;
    }
}
