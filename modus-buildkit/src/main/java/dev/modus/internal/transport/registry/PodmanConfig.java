package dev.modus.internal.transport.registry;

import dev.modus.internal.image.oci.HostDirectories;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** Where Podman, Buildah and skopeo keep logins and certificates. */
final class PodmanConfig {
    static final String AUTH_FILE = "REGISTRY_AUTH_FILE";

    private PodmanConfig() {}

    /** Usually {@code ~/.config/containers}. */
    static Path directory(Map<String, String> environment) {
        String chosen = environment.getOrDefault("XDG_CONFIG_HOME", "");
        return (chosen.isEmpty() ? HostDirectories.home(environment).resolve(".config") : Path.of(chosen))
                .resolve("containers");
    }

    /** The files that {@code podman login} writes when it is not given one, in the order in which Podman reads them. */
    static List<Path> authFiles(Map<String, String> environment) {
        String runtime = environment.getOrDefault("XDG_RUNTIME_DIR", "");
        Optional<Path> volatileFile = runtime.isEmpty()
                ? userId().map(user -> Path.of("/run/containers", user, "auth.json"))
                : Optional.of(Path.of(runtime, "containers", "auth.json"));
        return Stream.concat(
                        volatileFile.stream(), Stream.of(directory(environment).resolve("auth.json")))
                .toList();
    }

    private static Optional<String> userId() {
        try {
            return Optional.of(String.valueOf(Files.getAttribute(Path.of("/proc/self"), "unix:uid")));
        } catch (IOException | UnsupportedOperationException notLinux) {
            return Optional.empty();
        }
    }
}
