package dev.modus.internal.transport.engine;

import com.fasterxml.jackson.databind.JsonNode;
import dev.modus.build.BuilderAddress;
import dev.modus.build.TlsFiles;
import dev.modus.internal.image.oci.Json;
import dev.modus.internal.transport.registry.DockerConfig;
import dev.modus.internal.util.Suggestions;
import dev.modus.internal.util.Text;
import dev.modus.source.Diagnostic;
import dev.modus.source.ModusException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads the builders that {@code docker buildx ls} lists: those of {@code docker buildx create}, and Docker's contexts. */
public final class BuildxStore {
    private static final String CONTAINER_PREFIX = "buildx_buildkit_";

    private final Map<String, String> environment;
    private final DockerConfig config;
    private final Path instances;

    /** One daemon of a builder. */
    public sealed interface Node permits InDocker, Remote, BuildxContainer {}

    /** The BuildKit inside a Docker engine. */
    public record InDocker(Engine engine) implements Node {}

    /** A buildkitd that someone else runs. */
    public record Remote(BuilderAddress address) implements Node {}

    public BuildxStore(Map<String, String> environment) {
        this.environment = environment;
        this.config = DockerConfig.of(environment);
        String chosen = environment.getOrDefault("BUILDX_CONFIG", "");
        this.instances =
                (chosen.isEmpty() ? config.directory().resolve("buildx") : Path.of(chosen)).resolve("instances");
    }

    /** The nodes of a builder. There is at least one. Nothing is connected to yet. */
    public List<Node> nodes(String name) {
        // buildx stores a builder under its name in lower case.
        Path file = instances.resolve(name.toLowerCase(Locale.ROOT));
        if (!Files.isRegularFile(file)) {
            if (!contexts().contains(name)) {
                throw unknown(name);
            }
            return List.of(new InDocker(EngineLocation.engineAt(name, environment)));
        }
        JsonNode instance = config.read(file);
        List<Node> nodes = new ArrayList<>();
        for (JsonNode node : instance.path("Nodes")) {
            nodes.add(node(name, instance.path("Driver").asText(), node));
        }
        if (nodes.isEmpty()) {
            throw new ModusException(Diagnostic.error(null, "the builder " + Text.quote(name) + " has no node")
                    .withNote("it is described in " + file));
        }
        return nodes;
    }

    private Node node(String builder, String driver, JsonNode node) {
        String endpoint = node.path("Endpoint").asText();
        return switch (driver) {
            case "docker" -> new InDocker(EngineLocation.engineAt(endpoint, environment));
            case "docker-container" ->
                new BuildxContainer(
                        builder, CONTAINER_PREFIX + node.path("Name").asText(), endpoint, environment);
            case "remote" -> remote(builder, endpoint, Json.stringMap(node.path("DriverOpts")));
            default ->
                throw new ModusException(
                        Diagnostic.error(
                                        null,
                                        "the builder " + Text.quote(builder) + " has the driver " + Text.quote(driver)
                                                + ", which Modus cannot use")
                                .withHelp(
                                        "Modus knows docker, docker-container and remote; or give --builder the address of its buildkitd"));
        };
    }

    private static Remote remote(String builder, String endpoint, Map<String, String> options) {
        try {
            Function<String, @Nullable Path> file = key -> options.containsKey(key) ? Path.of(options.get(key)) : null;
            // buildx turns TLS on only with an authority.
            TlsFiles tls = options.containsKey("cacert")
                    ? new TlsFiles(
                            file.apply("cacert"), file.apply("cert"), file.apply("key"), options.get("servername"))
                    : null;
            if (!endpoint.contains("://")) {
                throw new IllegalArgumentException(Text.quote(endpoint) + " is no address");
            }
            return new Remote(new BuilderAddress(endpoint, tls));
        } catch (IllegalArgumentException e) {
            throw new ModusException(
                    Diagnostic.error(null, "cannot use the builder " + Text.quote(builder) + ": " + e.getMessage()), e);
        }
    }

    private ModusException unknown(String name) {
        SortedSet<String> known = contexts();
        list(instances).forEach(file -> known.add(file.getFileName().toString()));
        return new ModusException(Diagnostic.error(null, "there is no builder " + Text.quote(name))
                .withNote("the builders are " + Text.printable(String.join(", ", known)))
                .withHelp(Objects.requireNonNullElse(
                        Suggestions.didYouMean(name, known),
                        "make it with `docker buildx create --bootstrap --name " + name
                                + "`, or give an address such as tcp://HOST:PORT")));
    }

    private SortedSet<String> contexts() {
        SortedSet<String> names = new TreeSet<>(List.of("default"));
        for (Path folder : list(config.directory().resolve("contexts/meta"))) {
            if (Files.isRegularFile(folder.resolve("meta.json"))) {
                names.add(config.read(folder.resolve("meta.json")).path("Name").asText());
            }
        }
        return names;
    }

    private static List<Path> list(Path folder) {
        try (Stream<Path> entries = Files.isDirectory(folder) ? Files.list(folder) : Stream.empty()) {
            return entries.toList();
        } catch (IOException e) {
            throw new ModusException(Diagnostic.error(null, "cannot read " + folder + ": " + Text.reason(e)), e);
        }
    }
}
