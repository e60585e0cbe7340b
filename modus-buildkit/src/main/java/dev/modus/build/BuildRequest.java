package dev.modus.build;

import dev.modus.plan.Plan;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What to build, and how. Make one with {@link #of}.
 *
 * @param plans one for each platform; with several, each answer is published as an index
 * @param context the directory that {@code copy} reads
 * @param noCache run every step again, once
 * @param pull ask the registry for each base, even when there is a local one
 * @param keepGoing after a failure, still build the answers that do not need the failed step
 * @param push send each image to the registries that its tags name
 * @param secrets by id
 * @param sshAgent the agent's socket, for {@code with_ssh}
 * @param extraHosts for every run: addresses by host name
 * @param sourceDateEpoch the time that a reproducible image and its files carry at the latest
 * @param resolveConcurrency how many bases are looked up at once, at most
 * @param exportConcurrency how many images are exported at once, at most
 */
public record BuildRequest(
        List<Plan> plans,
        Path context,
        boolean noCache,
        boolean pull,
        boolean keepGoing,
        boolean push,
        List<Output> outputs,
        Map<String, Secret> secrets,
        @Nullable Path sshAgent,
        List<CacheLocation> cacheFrom,
        List<CacheLocation> cacheTo,
        Network network,
        Map<String, String> extraHosts,
        @Nullable Instant sourceDateEpoch,
        int resolveConcurrency,
        int exportConcurrency) {

    /** The network that runs are given, unless they are {@code without_network}. */
    public enum Network {
        DEFAULT,
        HOST,
        NONE
    }

    public BuildRequest {
        plans = List.copyOf(plans);
        outputs = List.copyOf(outputs);
        secrets = Map.copyOf(secrets);
        cacheFrom = List.copyOf(cacheFrom);
        cacheTo = List.copyOf(cacheTo);
        extraHosts = Map.copyOf(extraHosts);
    }

    /** Starts a request with every option at its default. */
    public static BuildOptions of(Path context, List<Plan> plans) {
        return new BuildOptions(context, plans);
    }
}
