package dev.modus.internal.step;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The attributes that each type of cache takes, besides its place and its mode. They have BuildKit's names. BuildKit passes
 * over a name that it does not know and over many a bad value, so we check both.
 */
public final class CacheAttributes {
    public static final String IGNORE_ERROR = "ignore-error";

    /** What stands for a credential in a message or an imported file. */
    public static final String MASK = "****";

    private static final String BOOLEAN = "1|t|T|true|True|TRUE|0|f|F|false|False|FALSE";

    private static final Map<String, String> BY_TYPE = Map.of(
            "gha", "scope url url_v2 version token ghtoken repository timeout",
            "s3",
                    "bucket region name prefix manifests_prefix blobs_prefix endpoint_url use_path_style access_key_id"
                            + " secret_access_key session_token touch_refresh upload_parallelism retry_mode retry_max_attempts"
                            + " disable_accept_encoding",
            "azblob", "account_url account_name container name prefix manifests_prefix blobs_prefix secret_access_key");

    private CacheAttributes() {}

    /** The attributes of a type such as {@code s3}. Only an export takes {@link #IGNORE_ERROR}. */
    public static List<String> of(String type, boolean export) {
        List<String> names = new ArrayList<>();
        if (BY_TYPE.containsKey(type)) {
            names.addAll(List.of(BY_TYPE.get(type).split(" ")));
        }
        if (export && !type.equals("inline")) {
            names.add(IGNORE_ERROR);
        }
        return names;
    }

    /** Every key that {@code --cache-to} or {@code --cache-from} takes with a type. */
    public static List<String> keysOfFlag(String type, boolean export) {
        List<String> keys = new ArrayList<>(List.of("type"));
        if (type.equals("registry")) {
            keys.add("ref");
        } else if (type.equals("local")) {
            keys.add(export ? "dest" : "src");
        }
        if (export) {
            keys.add("mode");
        }
        keys.addAll(of(type, export));
        return keys;
    }

    public static boolean isCredential(String name) {
        return name.endsWith("token") || name.contains("access_key");
    }

    /** Reads a truth value as Go does. Any other text is false. */
    public static boolean isTrue(@Nullable String value) {
        return value != null && value.matches("1|t|T|true|True|TRUE");
    }

    /** Throws if the value will not do. The message never repeats it, since it may be a credential in the wrong place. */
    public static void check(String name, String value) {
        switch (name) {
            case IGNORE_ERROR, "use_path_style", "disable_accept_encoding" ->
                require(name, value, BOOLEAN, "true or false");
            case "timeout", "touch_refresh" ->
                require(name, value, "0|((\\d+\\.?\\d*|\\.\\d+)(ns|us|ms|s|m|h))++", "a duration such as 10m or 1h30m");
            case "upload_parallelism", "retry_max_attempts" ->
                require(name, value, "[1-9]\\d{0,8}", "a whole number from 1 up");
            case "retry_mode" -> require(name, value, "standard|adaptive", "standard or adaptive");
            case "version" -> require(name, value, "[12]", "1 or 2");
            case "url", "url_v2", "endpoint_url", "account_url" ->
                require(name, value, "https?://\\S+", "an http or https URL");
            case "name" -> require(name, value, "[^;]++(;[^;]++)*+", "a name, or several with ; between them");
            case "prefix", "manifests_prefix", "blobs_prefix", "session_token" -> {}
            default -> require(name, value, "(?s).+", "a value");
        }
        if (value.equals(MASK)) {
            throw new IllegalArgumentException(name + " is still masked; give its real value, or leave it out");
        }
    }

    private static void require(String name, String value, String pattern, String wanted) {
        if (!value.matches(pattern)) {
            throw new IllegalArgumentException(name + " needs " + wanted);
        }
    }
}
