package dev.modus.build;

import dev.modus.plan.Plan;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A {@link BuildRequest} in the making; that record says what each option means. */
public final class BuildOptions {
    private final Path context;
    private final List<Plan> plans;
    private boolean noCache;
    private boolean pull;
    private boolean keepGoing;
    private boolean push;
    private List<Output> outputs = List.of();
    private Map<String, Secret> secrets = Map.of();
    private @Nullable Path sshAgent;
    private List<CacheLocation> cacheFrom = List.of();
    private List<CacheLocation> cacheTo = List.of();
    private BuildRequest.Network network = BuildRequest.Network.DEFAULT;
    private Map<String, String> extraHosts = Map.of();
    private @Nullable Instant sourceDateEpoch;
    private int resolveConcurrency = Integer.MAX_VALUE;
    private int exportConcurrency = Integer.MAX_VALUE;

    BuildOptions(Path context, List<Plan> plans) {
        this.context = context;
        this.plans = plans;
    }

    public BuildOptions noCache(boolean value) {
        noCache = value;
        return this;
    }

    public BuildOptions pull(boolean value) {
        pull = value;
        return this;
    }

    public BuildOptions keepGoing(boolean value) {
        keepGoing = value;
        return this;
    }

    public BuildOptions push(boolean value) {
        push = value;
        return this;
    }

    public BuildOptions outputs(List<Output> value) {
        outputs = value;
        return this;
    }

    public BuildOptions secrets(Map<String, Secret> value) {
        secrets = value;
        return this;
    }

    public BuildOptions sshAgent(@Nullable Path value) {
        sshAgent = value;
        return this;
    }

    public BuildOptions cacheFrom(List<CacheLocation> value) {
        cacheFrom = value;
        return this;
    }

    public BuildOptions cacheTo(List<CacheLocation> value) {
        cacheTo = value;
        return this;
    }

    public BuildOptions network(BuildRequest.Network value) {
        network = value;
        return this;
    }

    public BuildOptions extraHosts(Map<String, String> value) {
        extraHosts = value;
        return this;
    }

    public BuildOptions sourceDateEpoch(@Nullable Instant value) {
        sourceDateEpoch = value;
        return this;
    }

    public BuildOptions resolveConcurrency(int value) {
        resolveConcurrency = value;
        return this;
    }

    public BuildOptions exportConcurrency(int value) {
        exportConcurrency = value;
        return this;
    }

    /** The finished request. */
    public BuildRequest request() {
        return new BuildRequest(
                plans,
                context,
                noCache,
                pull,
                keepGoing,
                push,
                outputs,
                secrets,
                sshAgent,
                cacheFrom,
                cacheTo,
                network,
                extraHosts,
                sourceDateEpoch,
                resolveConcurrency,
                exportConcurrency);
    }
}
