package dev.modus.internal.files.usage;

import dev.modus.internal.files.context.HostNames;
import java.nio.file.Path;
import java.util.Map;

/** Where Modus keeps things for a user, by the XDG Base Directory specification. */
public final class UserDirectories {
    private UserDirectories() {}

    public static Path data(Map<String, String> environment) {
        return find(environment, "XDG_DATA_HOME", ".local/share");
    }

    public static Path cache(Map<String, String> environment) {
        return find(environment, "XDG_CACHE_HOME", ".cache");
    }

    private static Path find(Map<String, String> environment, String variable, String belowHome) {
        String chosen = environment.getOrDefault(variable, "");
        String home = environment.getOrDefault("HOME", "");
        Path base = chosen.isEmpty()
                ? HostNames.path(home.isEmpty() ? System.getProperty("user.home") : home)
                        .resolve(belowHome)
                : HostNames.path(chosen);
        return base.toAbsolutePath().resolve("modus");
    }
}
