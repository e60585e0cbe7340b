package dev.modus.internal.backend.buildkit.cache;

import dev.modus.build.CacheLocation;
import dev.modus.internal.step.CacheAttributes;
import dev.modus.source.Diagnostic;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/** A cache with the attributes that the environment adds to it, such as the token of a GitHub runner. */
public final class CacheSettings {
    private final CacheLocation location;
    private final Map<String, String> environment;
    private final Map<String, String> attributes;

    /** An attribute that was given wins over the environment. */
    public CacheSettings(CacheLocation location, Map<String, String> environment) {
        this.location = location;
        this.environment = environment;
        this.attributes = new TreeMap<>(location.attributes());
        attributes.remove(CacheAttributes.IGNORE_ERROR);
        switch (location.type()) {
            case INLINE, REGISTRY, LOCAL -> {}
            case GHA -> completeGha();
            case S3 -> completeS3();
            case AZBLOB ->
                List.of("account_url", "account_name", "container", "prefix")
                        .forEach(name -> fill(name, "BUILDKIT_AZURE_STORAGE_" + name.toUpperCase(Locale.ROOT)));
        }
    }

    private void completeGha() {
        String version = attributes.get("version");
        if (version == null
                ? CacheAttributes.isTrue(environment.get("ACTIONS_CACHE_SERVICE_V2"))
                : version.equals("2")) {
            fill("url_v2", "ACTIONS_RESULTS_URL");
        }
        fill("url", "ACTIONS_CACHE_URL");
        fill("url", "ACTIONS_RESULTS_URL");
        fill("token", "ACTIONS_RUNTIME_TOKEN");
    }

    private void completeS3() {
        fill("bucket", "AWS_BUCKET");
        fill("region", "AWS_REGION");
        fill("region", "AWS_DEFAULT_REGION");
        // A session token of the environment must not be sent with other keys.
        if (!attributes.containsKey("access_key_id") || !attributes.containsKey("secret_access_key")) {
            new AwsKeys(environment).find().forEach(attributes::putIfAbsent);
        }
    }

    private void fill(String attribute, String variable) {
        String value = environment.getOrDefault(variable, "");
        if (!value.isEmpty()) {
            attributes.putIfAbsent(attribute, value);
        }
    }

    public CacheLocation location() {
        return location;
    }

    /** What the engine gets, credentials included. */
    public Map<String, String> attributes() {
        return Collections.unmodifiableMap(attributes);
    }

    /** The type as BuildKit calls it. */
    public String type() {
        return location.type().name().toLowerCase(Locale.ROOT);
    }

    /** Whether the cache is in a cloud service, and not in a registry or a folder. */
    public boolean isInService() {
        return switch (location.type()) {
            case INLINE, REGISTRY, LOCAL -> false;
            case GHA, S3, AZBLOB -> true;
        };
    }

    /** Whether a failure to write the cache is only a warning. */
    public boolean ignoresErrors() {
        return CacheAttributes.isTrue(location.attributes().get(CacheAttributes.IGNORE_ERROR));
    }

    /** The cache's name in a message, such as {@code gha:main} or {@code s3:bucket/buildkit}. */
    public String name() {
        String manifest = attributes.getOrDefault("name", "buildkit");
        return switch (location.type()) {
            case INLINE, REGISTRY, LOCAL -> location.target();
            case GHA -> "gha:" + attributes.getOrDefault("scope", "buildkit");
            case S3 -> "s3:" + (attributes.containsKey("bucket") ? attributes.get("bucket") + "/" : "") + manifest;
            case AZBLOB -> "azblob:" + attributes.getOrDefault("container", "buildkit-cache") + "/" + manifest;
        };
    }

    /** Why the cache cannot be used, if we can tell without the engine. buildx leaves such a cache out in silence. */
    public Optional<Diagnostic> fault() {
        boolean hasUrl = attributes.containsKey("url") || attributes.containsKey("url_v2");
        if (location.type() != CacheLocation.Type.GHA || (hasUrl && attributes.containsKey("token"))) {
            return Optional.empty();
        }
        String missing = attributes.containsKey("token") ? "ACTIONS_RESULTS_URL" : "ACTIONS_RUNTIME_TOKEN";
        return Optional.of(Diagnostic.error(null, missing + " is not set")
                .withHelp("GitHub gives it to an action, such as Modus's own, but not to a `run` step"));
    }

    /** Whether the engine will have to log in with an identity of its own. */
    public boolean lacksKeys() {
        return (location.type() == CacheLocation.Type.S3 || location.type() == CacheLocation.Type.AZBLOB)
                && !attributes.containsKey("secret_access_key");
    }

    /** The values that no message may show. */
    public List<String> credentials() {
        return attributes.entrySet().stream()
                .filter(attribute -> CacheAttributes.isCredential(attribute.getKey())
                        && !attribute.getValue().isEmpty())
                .map(Map.Entry::getValue)
                .toList();
    }
}
