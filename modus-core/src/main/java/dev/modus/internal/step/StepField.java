package dev.modus.internal.step;

/** An optional component of a step, with its key in the plan's JSON and the operator that sets it in a Modusfile. */
public enum StepField {
    WORKDIR("workdir", "in_workdir"),
    ENV("env", "in_env"),
    USER("user", "in_user"),
    CACHES("caches", "with_cache"),
    SECRETS("secrets", "with_secret"),
    SSH("ssh", "with_ssh"),
    MOUNTS("mounts", "mount"),
    OFFLINE("without_network", "without_network"),
    PLATFORM("platform", "on_platform"),
    OWNER("chown", "chown"),
    MODE("chmod", "chmod"),
    MODE_ON_PARENTS("chmod_parents", "chmod_parents"),
    EXCLUDES("exclude", "exclude"),
    PARENTS("parents", "parents"),
    LINK("link", "link"),
    KEEP_GIT_DIR("keep_git_dir", "keep_git_dir"),
    IN_DOCKERFILE("in_dockerfile", "in_dockerfile"),
    EXPANDS_TEXT("expands_text", "expands_text"),
    NO_CACHE("no_cache", "no_cache"),
    CACHE_KEYS("cache_keys", "cache_key"),
    PROBES("cache_keys_from", "cache_key_from"),
    EXPAND("expand", "expand"),
    EXPAND_WORKDIRS("workdirs", "in_workdir"),
    PARTS("steps", "merge");

    private final String key;
    private final String operator;

    StepField(String key, String operator) {
        this.key = key;
        this.operator = operator;
    }

    public String key() {
        return key;
    }

    public String operator() {
        return operator;
    }
}
