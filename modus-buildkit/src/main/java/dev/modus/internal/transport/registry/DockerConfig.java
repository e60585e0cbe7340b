package dev.modus.internal.transport.registry;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import dev.modus.internal.image.oci.HostDirectories;
import dev.modus.internal.image.oci.Json;
import dev.modus.internal.util.Text;
import dev.modus.source.Diagnostic;
import dev.modus.source.ModusException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;

/** The directory in which the {@code docker} command keeps credentials, contexts and certificates. */
public record DockerConfig(Path directory) {
    /** {@code DOCKER_CONFIG}, else {@code ~/.docker}. */
    public static DockerConfig of(Map<String, String> environment) {
        String chosen = environment.getOrDefault("DOCKER_CONFIG", "");
        return new DockerConfig(
                chosen.isEmpty() ? HostDirectories.home(environment).resolve(".docker") : Path.of(chosen));
    }

    /** Returns the file that holds the credentials and the current context. */
    public Path file() {
        return directory.resolve("config.json");
    }

    /** The content of {@link #file}. */
    public JsonNode read() {
        return read(file());
    }

    /** A JSON file of settings. One that is missing or blank is an empty object. */
    public JsonNode read(Path file) {
        try {
            byte[] bytes = Files.exists(file) ? Files.readAllBytes(file) : new byte[0];
            return new String(bytes, UTF_8).isBlank() ? Json.object() : Json.parseObject(bytes, file.toString());
        } catch (IOException e) {
            throw new ModusException(Diagnostic.error(null, "cannot read " + file + ": " + Text.reason(e)), e);
        }
    }
}
