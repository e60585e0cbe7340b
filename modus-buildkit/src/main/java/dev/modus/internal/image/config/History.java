package dev.modus.internal.image.config;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.modus.internal.image.oci.Json;
import dev.modus.internal.util.Text;
import dev.modus.plan.Action;
import dev.modus.plan.Setting;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import org.jspecify.annotations.Nullable;

/** A base's history and the actions since. It is a linked list, so adding an entry copies nothing. */
final class History {
    private record Link(@Nullable Link previous, Action action) {}

    private final ArrayNode base;
    private final @Nullable Link last;

    private History(ArrayNode base, @Nullable Link last) {
        this.base = base;
        this.last = last;
    }

    /** Engines refuse an image unless its history has one entry for each layer, so a base's is made to fit. */
    static History of(JsonNode entries, int layers) {
        ArrayNode fitted = Json.object().arrayNode();
        int unexplained = layers;
        for (JsonNode node : entries) {
            if (node instanceof ObjectNode entry) {
                boolean surplus = !entry.path("empty_layer").asBoolean() && unexplained-- <= 0;
                fitted.add(surplus ? entry.put("empty_layer", true) : entry);
            }
        }
        for (; unexplained > 0; unexplained--) {
            fitted.addObject();
        }
        return new History(fitted, null);
    }

    History plus(Action action) {
        return new History(base, new Link(last, action));
    }

    ArrayNode toJson(@Nullable Instant created) {
        Deque<JsonNode> added = new ArrayDeque<>();
        for (Link link = last; link != null; link = link.previous) {
            ObjectNode entry = Json.object();
            if (created != null) {
                entry.put("created", created.toString());
            }
            entry.put("created_by", Text.withoutCredentials(link.action.toString()))
                    .put("comment", ImageConfig.HISTORY_COMMENT);
            if (link.action instanceof Setting) {
                entry.put("empty_layer", true);
            }
            added.push(entry);
        }
        return base.arrayNode().addAll(base).addAll(added);
    }
}
