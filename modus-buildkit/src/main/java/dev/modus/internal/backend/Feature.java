package dev.modus.internal.backend;

import dev.modus.build.CacheLocation;

/** Something that a request may need and a backend may lack. */
public enum Feature {
    RUN("`run`"),
    SECRETS("`with_secret`"),
    SSH("`with_ssh`"),
    CACHE_MOUNTS("`with_cache`"),
    CACHE_PROBES("`cache_key_from`"),
    HOST_NETWORK("--network host"),
    EXTRA_HOSTS("--add-host"),
    FOREIGN_PLATFORM("a build for another platform"),
    /** Importing an image's inline cache, or a separate cache in a registry. */
    CACHE_IMPORT_REGISTRY("--cache-from a registry"),
    CACHE_IMPORT_LOCAL("--cache-from a folder"),
    CACHE_EXPORT_INLINE("--cache-to inline"),
    CACHE_EXPORT_REGISTRY("--cache-to a registry"),
    CACHE_EXPORT_LOCAL("--cache-to a folder"),
    /** Importing or exporting a cache of this type. No engine can do only one of the two. */
    CACHE_GHA("a cache of type gha"),
    CACHE_S3("a cache of type s3"),
    CACHE_AZBLOB("a cache of type azblob"),
    /** Two uncached builds give the same digest. If a backend lacks this, the build goes on with a warning. */
    REPRODUCIBLE("SOURCE_DATE_EPOCH");

    private final String words;

    Feature(String words) {
        this.words = words;
    }

    public static Feature toImport(CacheLocation.Type type) {
        return switch (type) {
            case INLINE, REGISTRY -> CACHE_IMPORT_REGISTRY;
            case LOCAL -> CACHE_IMPORT_LOCAL;
            case GHA, S3, AZBLOB -> toExport(type);
        };
    }

    public static Feature toExport(CacheLocation.Type type) {
        return switch (type) {
            case INLINE -> CACHE_EXPORT_INLINE;
            case REGISTRY -> CACHE_EXPORT_REGISTRY;
            case LOCAL -> CACHE_EXPORT_LOCAL;
            case GHA -> CACHE_GHA;
            case S3 -> CACHE_S3;
            case AZBLOB -> CACHE_AZBLOB;
        };
    }

    /** The feature as the user asks for it. */
    @Override
    public String toString() {
        return words;
    }
}
