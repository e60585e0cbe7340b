package dev.modus.internal.backend.buildkit.cache;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.modus.internal.files.context.HostNames;
import dev.modus.internal.util.Text;
import dev.modus.source.Diagnostic;
import dev.modus.source.ModusException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.UnaryOperator;

/**
 * Finds AWS keys where the AWS tools keep them: in variables, and in the shared files. It runs no program and asks no server,
 * so it finds none for a profile that assumes a role or signs in.
 */
final class AwsKeys {
    private static final List<String> NAMES = List.of("access_key_id", "secret_access_key", "session_token");

    private final Map<String, String> environment;

    AwsKeys(Map<String, String> environment) {
        this.environment = environment;
    }

    /** The keys under the names of BuildKit's attributes; empty if there are none. */
    Map<String, String> find() {
        Map<String, String> keys = keys(name -> variable("AWS_" + name.toUpperCase(Locale.ROOT), ""));
        if (!keys.isEmpty()) {
            return keys;
        }
        String chosen = variable("AWS_PROFILE", variable("AWS_DEFAULT_PROFILE", ""));
        Map<String, String> profile = profile(chosen.isEmpty() ? "default" : chosen);
        // Beside a role, the keys are only those that may assume it.
        keys = profile.containsKey("role_arn") ? Map.of() : keys(name -> profile.getOrDefault("aws_" + name, ""));
        if (keys.isEmpty() && !chosen.isEmpty()) {
            throw new ModusException(
                    Diagnostic.error(null, "the AWS profile " + Text.quote(chosen) + " holds no keys for the s3 cache")
                            .withHelp(
                                    "for a role or a sign-in, run: eval \"$(aws configure export-credentials --format env)\""));
        }
        return keys;
    }

    private static Map<String, String> keys(UnaryOperator<String> source) {
        Map<String, String> keys = new HashMap<>();
        NAMES.forEach(name -> keys.put(name, source.apply(name)));
        keys.values().removeIf(String::isEmpty);
        return keys.keySet().containsAll(NAMES.subList(0, 2)) ? keys : Map.of();
    }

    /** The credentials file wins over the config file, whose sections are called {@code profile NAME}. */
    private Map<String, String> profile(String name) {
        String folder = variable("HOME", System.getProperty("user.home")) + "/.aws/";
        Map<String, String> settings = section(
                variable("AWS_CONFIG_FILE", folder + "config"), name.equals("default") ? name : "profile " + name);
        settings.putAll(section(variable("AWS_SHARED_CREDENTIALS_FILE", folder + "credentials"), name));
        return settings;
    }

    private static Map<String, String> section(String file, String wanted) {
        Map<String, String> settings = new HashMap<>();
        boolean inside = false;
        for (String written : text(HostNames.path(file)).lines().toList()) {
            String line = written.replaceFirst("(^|\\s)[#;].*", "").strip();
            String[] pair = line.split("=", 2);
            if (line.startsWith("[") && line.endsWith("]")) {
                inside = line.substring(1, line.length() - 1).strip().equals(wanted);
            } else if (inside && pair.length == 2) {
                settings.put(pair[0].strip().toLowerCase(Locale.ROOT), pair[1].strip());
            }
        }
        return settings;
    }

    private static String text(Path file) {
        try {
            return Files.exists(file) ? new String(Files.readAllBytes(file), UTF_8).replace("\uFEFF", "") : "";
        } catch (IOException e) {
            throw new ModusException(Diagnostic.error(null, "cannot read " + file + ": " + Text.reason(e)), e);
        }
    }

    private String variable(String name, String otherwise) {
        String value = environment.getOrDefault(name, "");
        return value.isEmpty() ? otherwise : value;
    }
}
