package dev.modus.internal.transport.engine;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import dev.modus.build.TlsFiles;
import dev.modus.internal.image.oci.Digest;
import dev.modus.internal.transport.net.Tls;
import dev.modus.internal.transport.registry.DockerConfig;
import dev.modus.internal.util.Text;
import dev.modus.source.Diagnostic;
import dev.modus.source.ModusException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Where the {@code docker} command would look for its engine.
 *
 * @param namedBy the setting that chose it; null for the default socket
 */
record EngineLocation(Endpoint endpoint, @Nullable String namedBy) {
    private static final String DEFAULT_SOCKET = "unix:///var/run/docker.sock";

    /** {@code DOCKER_HOST}, else {@code DOCKER_CONTEXT}, else the current context, else the default socket. */
    static EngineLocation find(Map<String, String> environment) {
        DockerConfig config = DockerConfig.of(environment);
        String host = environment.getOrDefault("DOCKER_HOST", "").strip();
        if (!host.isEmpty()) {
            return new EngineLocation(fromVariables(host, config, environment), "DOCKER_HOST");
        }
        String chosen = environment.getOrDefault("DOCKER_CONTEXT", "");
        String context = chosen.isEmpty() ? config.read().path("currentContext").asText("") : chosen;
        if (context.isEmpty() || context.equals("default")) {
            return new EngineLocation(fromVariables(DEFAULT_SOCKET, config, environment), null);
        }
        String namedBy = "the Docker context " + Text.quote(context);
        return new EngineLocation(
                fromContext(
                        context, chosen.isEmpty() ? config.file().toString() : "DOCKER_CONTEXT", config, environment),
                namedBy);
    }

    /** The engine of a Docker context or at an address, as buildx names one. The context {@code default} is DOCKER_HOST. */
    static Engine engineAt(String contextOrAddress, Map<String, String> environment) {
        DockerConfig config = DockerConfig.of(environment);
        Endpoint endpoint;
        if (contextOrAddress.equals("default")) {
            String host = environment.getOrDefault("DOCKER_HOST", "").strip();
            endpoint = fromVariables(host.isEmpty() ? DEFAULT_SOCKET : host, config, environment);
        } else if (contextOrAddress.contains("://")) {
            endpoint = Endpoints.docker(contextOrAddress, null, Tls.Trust.AUTHORITY, environment);
        } else {
            endpoint = fromContext(contextOrAddress, "the builder", config, environment);
        }
        return new Engine(new EngineLocation(endpoint, "--builder"), environment);
    }

    private static Endpoint fromVariables(String host, DockerConfig config, Map<String, String> environment) {
        boolean verify = !environment.getOrDefault("DOCKER_TLS_VERIFY", "").isEmpty();
        boolean tls = verify || !environment.getOrDefault("DOCKER_TLS", "").isEmpty();
        String chosen = environment.getOrDefault("DOCKER_CERT_PATH", "");
        Path directory = chosen.isEmpty() ? config.directory() : Path.of(chosen);
        TlsFiles files = tls ? filesIn(directory) : null;
        if (files != null && verify) {
            // A missing authority must be an error, and not a reason to trust the JDK's.
            files = new TlsFiles(directory.resolve("ca.pem"), files.certificate(), files.key(), null);
        }
        return Endpoints.docker(host, files, verify ? Tls.Trust.AUTHORITY : Tls.Trust.ANYONE, environment);
    }

    private static Endpoint fromContext(
            String name, String chosenIn, DockerConfig config, Map<String, String> environment) {
        String id = Digest.of(name.getBytes(UTF_8)).hex();
        Path contexts = config.directory().resolve("contexts");
        JsonNode docker = config.read(contexts.resolve("meta/" + id + "/meta.json"))
                .path("Endpoints")
                .path("docker");
        String host = docker.path("Host").asText("");
        if (host.isEmpty()) {
            throw new ModusException(Diagnostic.error(
                            null, chosenIn + " names the Docker context " + Text.quote(name) + ", which does not exist")
                    .withHelp("`docker context ls` lists the contexts in " + contexts));
        }
        Path directory = contexts.resolve("tls/" + id + "/docker");
        boolean unverified = docker.path("SkipTLSVerify").asBoolean();
        TlsFiles files = unverified || Files.isDirectory(directory) ? filesIn(directory) : null;
        return Endpoints.docker(host, files, unverified ? Tls.Trust.ANYONE : Tls.Trust.AUTHORITY, environment);
    }

    private static TlsFiles filesIn(Path directory) {
        try {
            return TlsFiles.in(directory);
        } catch (IllegalArgumentException e) {
            throw new ModusException(Diagnostic.error(null, String.valueOf(e.getMessage())), e);
        }
    }
}
