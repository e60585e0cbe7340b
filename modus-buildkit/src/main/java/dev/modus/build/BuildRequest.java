package dev.modus.build;

import dev.modus.plan.Plan;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * What to build, and how. Immutable.
 *
 * <pre>{@code
 * BuildRequest request = BuildRequest.of(context, plan).pull(true).push(true).request();
 * }</pre>
 */
public final class BuildRequest {
    /** The network that runs are given, unless they are {@code without_network}. */
    public enum Network {
        DEFAULT,
        HOST,
        NONE
    }

    private final List<Plan> plans;
    // This is a private copy, so it never changes.
    private final BuildOptions options;

    BuildRequest(List<Plan> plans, BuildOptions options) {
        if (plans.stream().map(plan -> plan.platform().toString()).distinct().count() < plans.size()) {
            throw new IllegalArgumentException("a request holds at most one plan for each platform");
        }
        this.plans = List.copyOf(plans);
        this.options = options;
    }

    /** Starts a request for one platform, with every option at its default. */
    public static BuildOptions of(Path context, Plan plan) {
        return of(context, List.of(plan));
    }

    /** Starts a request with one plan for each platform, and every option at its default. */
    public static BuildOptions of(Path context, List<Plan> plans) {
        return new BuildOptions(context, plans);
    }

    /** A request for other plans with the same context and options. */
    public BuildRequest withPlans(List<Plan> others) {
        return new BuildRequest(others, options.copy().explicitPlatforms(explicitPlatforms()));
    }

    /** The same request for another context. */
    public BuildRequest withContext(Path other) {
        return new BuildRequest(plans, options.copyFor(other));
    }

    /** The same request with other {@link BuildOptions#proxies(Map) proxy variables}. */
    public BuildRequest withProxies(Map<String, String> others) {
        return new BuildRequest(plans, options.copy().proxies(others));
    }

    /** The same request with other {@link BuildOptions#contexts(Map) named contexts}. */
    public BuildRequest withContexts(Map<String, ContextSource> others) {
        return new BuildRequest(plans, options.copy().contexts(others));
    }

    /** The same request, whose provenance, if it has any, names these {@link Provenance#files() files}. */
    public BuildRequest withProgramFiles(List<String> files) {
        Provenance provenance = options.provenance;
        return provenance == null
                ? this
                : new BuildRequest(plans, options.copy().provenance(provenance.withFiles(files)));
    }

    /** Returns the plans, one for each platform. With several, each answer is published as an image index. */
    public List<Plan> plans() {
        return plans;
    }

    /** The directory that {@code copy} reads. */
    public Path context() {
        return options.context;
    }

    /** See {@link BuildOptions#noCache(boolean)}. */
    public boolean noCache() {
        return options.noCache;
    }

    /** See {@link BuildOptions#pull(boolean)}. */
    public boolean pull() {
        return options.pull;
    }

    /** See {@link BuildOptions#changed(boolean)}. */
    public boolean changed() {
        return options.changed;
    }

    /** See {@link BuildOptions#keepGoing(boolean)}. */
    public boolean keepGoing() {
        return options.keepGoing;
    }

    /** See {@link BuildOptions#push(boolean)}. */
    public boolean push() {
        return options.push;
    }

    /** See {@link BuildOptions#explicitPlatforms}. */
    public boolean explicitPlatforms() {
        return options.explicitPlatforms || plans.size() > 1;
    }

    /** See {@link BuildOptions#outputs(List)}. */
    public List<Output> outputs() {
        return options.outputs;
    }

    /** See {@link BuildOptions#secrets(Map)}. */
    public Map<String, Secret> secrets() {
        return options.secrets;
    }

    /** See {@link BuildOptions#sshAgent(Path)}. */
    public @Nullable Path sshAgent() {
        return options.sshAgent;
    }

    /** See {@link BuildOptions#cacheFrom(List)}. */
    public List<CacheLocation> cacheFrom() {
        return options.cacheFrom;
    }

    /** See {@link BuildOptions#cacheTo(List)}. */
    public List<CacheLocation> cacheTo() {
        return options.cacheTo;
    }

    /** See {@link BuildOptions#network(Network)}. */
    public Network network() {
        return options.network;
    }

    /** See {@link BuildOptions#extraHosts(Map)}. */
    public Map<String, String> extraHosts() {
        return options.extraHosts;
    }

    /** See {@link BuildOptions#proxies(Map)}. */
    public Map<String, String> proxies() {
        return options.proxies;
    }

    /** See {@link BuildOptions#contexts(Map)}. */
    public Map<String, ContextSource> contexts() {
        return options.contexts;
    }

    /** See {@link BuildOptions#labels(Map)}. */
    public Map<String, String> labels() {
        return options.labels;
    }

    /** See {@link BuildOptions#annotations(Map)}. */
    public Map<String, String> annotations() {
        return options.annotations;
    }

    /** See {@link BuildOptions#sourceDateEpoch(Instant)}. */
    public @Nullable Instant sourceDateEpoch() {
        return options.sourceDateEpoch;
    }

    /** See {@link BuildOptions#onFailedRun(Consumer)}. */
    public @Nullable Consumer<FailedRun> onFailedRun() {
        return options.onFailedRun;
    }

    /** See {@link BuildOptions#provenance(Provenance)}. */
    public @Nullable Provenance provenance() {
        return options.provenance;
    }

    /** See {@link BuildOptions#sbom(Sbom)}. */
    public @Nullable Sbom sbom() {
        return options.sbom;
    }

    /** Whether the images get provenance or an SBOM. */
    public boolean attests() {
        return options.provenance != null || options.sbom != null;
    }

    /** See {@link BuildOptions#resolveConcurrency(int)}. */
    public int resolveConcurrency() {
        return options.resolveConcurrency;
    }

    /** See {@link BuildOptions#exportConcurrency(int)}. */
    public int exportConcurrency() {
        return options.exportConcurrency;
    }
}
