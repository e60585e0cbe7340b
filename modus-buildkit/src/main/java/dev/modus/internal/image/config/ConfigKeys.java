package dev.modus.internal.image.config;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.modus.internal.image.oci.Json;

/** The keys of an image's config. Engines accept them in any case, so a base may spell {@code Env} as {@code env}. */
public final class ConfigKeys {
    private static final String DOCUMENT = "created author architecture os os.version os.features variant config rootfs"
            + " history container container_config docker_version";
    private static final String SETTINGS = "User ExposedPorts Env Entrypoint Cmd Volumes WorkingDir Labels StopSignal"
            + " ArgsEscaped Healthcheck OnBuild Shell";
    private static final String HEALTHCHECK = "Test Interval Timeout StartPeriod StartInterval Retries";
    private static final String HISTORY = "created created_by author comment empty_layer";

    private ConfigKeys() {}

    /** Returns a config with each known key in its usual spelling. The argument is not changed. */
    public static ObjectNode respelt(JsonNode config) {
        ObjectNode document = respelt(config, DOCUMENT);
        respellMember(document, "rootfs", "type diff_ids");
        respellMember(document, "config", SETTINGS);
        respellMember(document.path("config"), "Healthcheck", HEALTHCHECK);
        if (document.path("history") instanceof ArrayNode entries) {
            ArrayNode history = document.putArray("history");
            entries.forEach(entry -> history.add(entry.isObject() ? respelt(entry, HISTORY) : entry));
        }
        return document;
    }

    private static void respellMember(JsonNode parent, String name, String keys) {
        if (parent instanceof ObjectNode object && object.path(name).isObject()) {
            object.set(name, respelt(object.path(name), keys));
        }
    }

    private static ObjectNode respelt(JsonNode object, String keys) {
        return Json.withKeys(object, keys.split(" ", -1));
    }
}
