package dev.modus.internal.backend.attest;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.modus.build.Secret;
import dev.modus.internal.backend.Material;
import dev.modus.internal.image.oci.Json;
import dev.modus.internal.util.Text;
import dev.modus.plan.Download;
import dev.modus.plan.Git;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;

/**
 * Masks the credentials in a text of the provenance, which anyone who can pull the image can read. A password is also
 * masked where it stands alone, as when it is an argument of the answer.
 */
final class Redaction {
    private static final String MASK = "****";
    // Masking a shorter value would hide ordinary words and digits.
    private static final int SHORTEST = 4;
    private static final Pattern PASSWORD =
            Pattern.compile("(?i)^(?:https?://(?:[^/?#:]*:)?|\\w+://[^/?#:]*:)([^/?#]+)@");
    /** A parameter of a URL whose name suggests a credential, as in a signed link to a bucket. */
    private static final Pattern PARAMETER = Pattern.compile(
            "(?i)(?<=[?&])([\\w.-]{0,40}(?:token|sig|key|secret|pass|credential|auth)[\\w.-]{0,40}=)([^\\s&#\"']+)");

    // The longest comes first, so that no part of it is left when it holds another.
    private final Set<String> values =
            new TreeSet<>(Comparator.comparingInt(String::length).reversed().thenComparing(Comparator.naturalOrder()));

    Redaction(List<Material> materials, Collection<Secret> secrets) {
        secrets.forEach(secret -> new String(secret.reveal(), UTF_8).lines().forEach(this::hide));
        for (Material material : materials) {
            if (material.source() instanceof Download download) {
                hideIn(download.url());
            } else if (material.source() instanceof Git git) {
                hideIn(git.url());
            }
        }
    }

    private void hideIn(String url) {
        PASSWORD.matcher(url).results().forEach(login -> hide(login.group(1)));
        PARAMETER.matcher(url).results().forEach(parameter -> hide(parameter.group(2)));
    }

    private void hide(String value) {
        if (value.strip().length() >= SHORTEST) {
            values.add(value.strip());
        }
    }

    String of(String text) {
        String masked = PARAMETER.matcher(Text.withoutCredentials(text)).replaceAll("$1" + MASK);
        for (String value : values) {
            masked = masked.replace(value, MASK);
        }
        return masked;
    }

    /** Returns a copy in which each string is masked. */
    JsonNode of(JsonNode json) {
        if (json.isObject()) {
            ObjectNode object = Json.object();
            json.properties().forEach(member -> object.set(member.getKey(), of(member.getValue())));
            return object;
        } else if (json.isArray()) {
            ArrayNode array = Json.array(List.of());
            json.forEach(item -> array.add(of(item)));
            return array;
        }
        return json.isTextual() ? TextNode.valueOf(of(json.asText())) : json;
    }
}
