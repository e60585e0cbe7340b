package dev.modus.internal.step;

/** An optional component of a step, with its key in the plan's JSON and the operator that sets it in a Modusfile. */
public enum StepField {
    WORKDIR("workdir", "in_workdir"),
    ENV("env", "in_env"),
    USER("user", "in_user"),
    CACHES("caches", "with_cache"),
    SECRETS("secrets", "with_secret"),
    SSH("ssh", "with_ssh"),
    OFFLINE("without_network", "without_network"),
    OWNER("chown", "chown"),
    MODE("chmod", "chmod"),
    NO_CACHE("no_cache", "no_cache"),
    CACHE_KEYS("cache_keys", "cache_key"),
    PROBES("cache_keys_from", "cache_key_from"),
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
