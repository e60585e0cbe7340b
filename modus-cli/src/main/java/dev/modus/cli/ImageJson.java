package dev.modus.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.modus.build.BuiltImage;
import dev.modus.build.StoredImage;
import dev.modus.internal.image.oci.Json;
import dev.modus.internal.util.Text;
import dev.modus.plan.Platform;
import java.util.List;
import java.util.StringJoiner;

/** Prints images as a JSON list, one to a line. */
final class ImageJson {
    private ImageJson() {}

    static String built(List<BuiltImage> images) {
        StringJoiner list = list();
        for (BuiltImage built : images) {
            ObjectNode entry = answer(built.image().predicate(), built.image().args());
            entry.put("digest", built.digest())
                    .set("tags", Json.array(built.image().tags()));
            entry.set(
                    "platforms",
                    Json.array(
                            built.platforms().stream().map(Platform::toString).toList()));
            if (built.pushedDigest() != null) {
                entry.put("pushedDigest", built.pushedDigest());
            }
            entry.put("built", built.built());
            if (built.fingerprint() != null) {
                entry.put("fingerprint", built.fingerprint());
            }
            list.add(new String(Json.bytes(entry), UTF_8));
        }
        return list.toString();
    }

    static String stored(List<StoredImage> images) {
        StringJoiner list = list();
        for (StoredImage image : images) {
            ObjectNode entry = StoredAnswer.of(image)
                    .map(answer -> answer(answer.predicate(), answer.args()))
                    .orElseGet(Json::object);
            entry.put("digest", image.digest()).set("tags", Json.array(image.tags()));
            entry.put("literal", Text.withoutCredentials(image.literal())).put("size", image.size());
            list.add(new String(Json.bytes(entry), UTF_8));
        }
        return list.toString();
    }

    static ObjectNode answer(String predicate, List<String> args) {
        return Json.object()
                .put("predicate", predicate)
                .set(
                        "args",
                        Json.array(args.stream().map(Text::withoutCredentials).toList()));
    }

    static StringJoiner list() {
        return new StringJoiner(",\n  ", "[\n  ", "\n]\n").setEmptyValue("[]\n");
    }
}
