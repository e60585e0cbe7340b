package dev.modus.internal.transport.registry;

import dev.modus.build.TlsFiles;
import dev.modus.internal.transport.net.Origin;
import dev.modus.internal.transport.net.Tls;
import dev.modus.internal.util.Text;
import dev.modus.plan.ImageReference;
import dev.modus.source.Diagnostic;
import dev.modus.source.ModusException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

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

    /** The registry to pull an image from: its own, or for Docker Hub the mirror if there is one. */
    String sourceOf(ImageReference image) {
        String mirror = environment.getOrDefault(MIRROR, "").replaceAll("^https?://|/+$", "");
        return image.registry().equals(ImageReference.DOCKER_HUB) && !mirror.isEmpty() ? mirror : image.registry();
    }

    /** Returns whether an origin may be reached over plain HTTP, or with an unverified certificate. */
    boolean isInsecure(Origin origin) {
        List<String> listed = List.of(
                environment.getOrDefault(INSECURE, "").toLowerCase(Locale.ROOT).split("[,\\s]+", -1));
        return origin.isLoopback() || listed.contains(origin.authority()) || listed.contains(origin.hostAndPort());
    }

    /** Where a user puts a registry's {@code ca.crt}, {@code client.cert} and {@code client.key}. */
    Path certificateDirectory(String authority) {
        return DockerConfig.of(environment).directory().resolve("certs.d").resolve(authority);
    }

    Tls tlsFor(Origin origin) {
        return tls.computeIfAbsent(origin.authority(), authority -> {
            Path own = certificate(authority, "ca.crt");
            String bundle = environment.getOrDefault("SSL_CERT_FILE", "");
            Path certificate = certificate(authority, "client.cert");
            TlsFiles files = new TlsFiles(
                    own != null || bundle.isEmpty() ? own : Path.of(bundle),
                    certificate,
                    certificate == null ? null : certificate.resolveSibling("client.key"),
                    null);
            return new Tls(files, own == null && isInsecure(origin) ? Tls.Trust.ANYONE : Tls.Trust.AUTHORITY_AND_JDK);
        });
    }

    private @Nullable Path certificate(String authority, String name) {
        for (Path directory : List.of(certificateDirectory(authority), Path.of("/etc/docker/certs.d", authority))) {
            if (Files.exists(directory.resolve(name))) {
                return directory.resolve(name);
            }
        }
        return null;
    }
}
