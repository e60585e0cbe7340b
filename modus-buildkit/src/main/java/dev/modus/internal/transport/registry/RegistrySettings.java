package dev.modus.internal.transport.registry;

import dev.modus.internal.transport.net.Origin;
import dev.modus.internal.transport.net.Tls;
import dev.modus.internal.util.Text;
import dev.modus.plan.ImageReference;
import dev.modus.source.Diagnostic;
import dev.modus.source.ModusException;
import java.io.IOException;
import java.net.ProtocolException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;

/** What the environment says about how to reach registries. */
public final class RegistrySettings {
    private static final String TIMEOUT = "MODUS_REGISTRY_TIMEOUT";

    /** The advice that goes with a stalled transfer. */
    public static final String STALL_HELP = "try again; " + TIMEOUT + " sets how many seconds a registry may be silent";

    static final String INSECURE = "MODUS_INSECURE_REGISTRIES";
    private static final String MIRROR = "MODUS_REGISTRY_MIRROR";

    private final Map<String, String> environment;
    private final Map<String, Tls> tls = new ConcurrentHashMap<>();

    public RegistrySettings(Map<String, String> environment) {
        this.environment = environment;
    }

    /** How long a transfer may make no progress. */
    public Duration timeout() {
        String seconds = environment.getOrDefault(TIMEOUT, "");
        if (!seconds.matches("|[1-9]\\d{0,5}")) {
            throw new ModusException(
                    Diagnostic.error(null, TIMEOUT + " is " + Text.quote(seconds) + ", and not a number of seconds"));
        }
        return Duration.ofSeconds(seconds.isEmpty() ? 30 : Integer.parseInt(seconds));
    }

    /** Whether a mirror stands in for Docker Hub. */
    public boolean hasMirror() {
        return !environment.getOrDefault(MIRROR, "").isEmpty();
    }

    /** The registry to pull an image from: its own, or for Docker Hub the mirror if there is one. */
    RegistryAddress sourceOf(ImageReference image) {
        String mirror = environment.getOrDefault(MIRROR, "");
        if (!image.registry().equals(ImageReference.DOCKER_HUB) || mirror.isEmpty()) {
            return RegistryAddress.of(image.registry());
        }
        // The message leaves the value out, since it may hold a password.
        return RegistryAddress.parse(mirror)
                .orElseThrow(() -> new ModusException(Diagnostic.error(null, MIRROR + " is not a registry's URL")
                        .withHelp("write it as [https://]HOST[:PORT][/PATH], and log in with `docker login`")));
    }

    /** Returns whether an origin may be reached over plain HTTP, or with an unverified certificate. */
    boolean isInsecure(Origin origin) {
        return origin.isLoopback() || isListed(origin);
    }

    /** As {@link #isInsecure(Origin)}, for a registry's name. */
    boolean isInsecure(String registry) {
        try {
            return isInsecure(Origin.of(false, registry, 80)) || isInsecure(Origin.of(true, registry, 443));
        } catch (ProtocolException e) {
            // The first request reports the bad name.
            return false;
        }
    }

    /** Returns whether the user asked for an origin to be insecure, in the list or with a mirror at {@code http://}. */
    boolean isListed(Origin origin) {
        List<String> listed = new ArrayList<>(List.of(
                environment.getOrDefault(INSECURE, "").toLowerCase(Locale.ROOT).split("[,\\s]+", -1)));
        RegistryAddress.parse(environment.getOrDefault(MIRROR, ""))
                .filter(mirror -> mirror.scheme().equals("http") && !origin.secure())
                .ifPresent(mirror -> listed.add(mirror.name().toLowerCase(Locale.ROOT)));
        return listed.contains(origin.authority()) || listed.contains(origin.hostAndPort());
    }

    /** Where a user puts a registry's {@code ca.crt}, {@code client.cert} and {@code client.key}. */
    Path certificateDirectory(String authority) {
        return DockerConfig.of(environment).directory().resolve("certs.d").resolve(authority);
    }

    /** The TLS settings for an origin that a registry has named, or for the registry itself. */
    Tls tlsFor(Origin origin, String registry) {
        return tls.computeIfAbsent(origin + " " + registry, unused -> {
            List<Path> own = certificateFiles(origin.authority(), origin.hostAndPort());
            List<Path> inherited = certificateFiles(registry);
            List<Path> authorities = new ArrayList<>(ending(own, ".crt"));
            boolean unverified = authorities.isEmpty()
                    && (isInsecure(origin)
                            || (isInsecure(registry)
                                    && ending(inherited, ".crt").isEmpty()));
            authorities.addAll(ending(inherited, ".crt"));
            String bundle = environment.getOrDefault("SSL_CERT_FILE", "");
            if (!bundle.isEmpty() && (authorities.isEmpty() || Files.isRegularFile(Path.of(bundle)))) {
                authorities.add(Path.of(bundle));
            }
            List<Tls.KeyPairFiles> clients = ending(ending(own, ".cert").isEmpty() ? inherited : own, ".cert").stream()
                    .map(file ->
                            new Tls.KeyPairFiles(file, Path.of(file.toString().replaceFirst("cert$", "key"))))
                    .toList();
            return new Tls(authorities, clients, null, unverified ? Tls.Trust.ANYONE : Tls.Trust.AUTHORITY_AND_JDK);
        });
    }

    private static List<Path> ending(List<Path> files, String suffix) {
        return files.stream().filter(file -> file.toString().endsWith(suffix)).toList();
    }

    /** The files that Docker and Podman keep for a host. Of those with one name, the user's hides the system's. */
    private List<Path> certificateFiles(String... names) {
        Map<Path, Path> files = new TreeMap<>();
        for (String name : names) {
            for (Path directory : List.of(
                    certificateDirectory(name),
                    PodmanConfig.directory(environment).resolve("certs.d").resolve(name),
                    Path.of("/etc/docker/certs.d", name),
                    Path.of("/etc/containers/certs.d", name))) {
                if (Files.isDirectory(directory) && Files.isReadable(directory)) {
                    list(directory).forEach(file -> files.putIfAbsent(file.getFileName(), file));
                }
            }
        }
        return List.copyOf(files.values());
    }

    private static List<Path> list(Path directory) {
        try (Stream<Path> files = Files.list(directory)) {
            return files.filter(Files::isRegularFile).toList();
        } catch (IOException e) {
            throw new ModusException(Diagnostic.error(null, "cannot read " + directory + ": " + Text.reason(e)), e);
        }
    }
}
