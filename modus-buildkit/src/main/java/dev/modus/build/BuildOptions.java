package dev.modus.build;

import dev.modus.plan.Plan;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Collects the options of a {@link BuildRequest}. Each option is off, empty or unlimited until it is set. */
public final class BuildOptions {
    private final List<Plan> plans;
    final Path context;
    boolean noCache;
    boolean pull;
    boolean changed;
    boolean keepGoing;
    boolean push;
    boolean explicitPlatforms;
    List<Output> outputs = List.of();
    Map<String, Secret> secrets = Map.of();

    @Nullable
    Path sshAgent;

    List<CacheLocation> cacheFrom = List.of();
    List<CacheLocation> cacheTo = List.of();
    BuildRequest.Network network = BuildRequest.Network.DEFAULT;
    Map<String, String> extraHosts = Map.of();
    Map<String, String> proxies = Map.of();
    Map<String, ContextSource> contexts = Map.of();
    Map<String, String> labels = Map.of();
    Map<String, String> annotations = Map.of();

    @Nullable
    Instant sourceDateEpoch;

    @Nullable
    Consumer<FailedRun> onFailedRun;

    @Nullable
    Provenance provenance;

    @Nullable
    Sbom sbom;

    int resolveConcurrency = Integer.MAX_VALUE;
    int exportConcurrency = Integer.MAX_VALUE;

    BuildOptions(Path context, List<Plan> plans) {
        this.context = context;
        this.plans = plans;
    }

    /** Whether to ignore the cache. A step that several answers share still runs only once. */
    public BuildOptions noCache(boolean value) {
        noCache = value;
        return this;
    }

    /** Whether to ask the registry for each base, even when there is a local one. */
    public BuildOptions pull(boolean value) {
        pull = value;
        return this;
    }

    /**
     * Whether to skip each answer whose destination already has its fingerprint. The destination is the registry if the
     * request pushes, and otherwise the builder's store. The images that are built get their fingerprint as a label.
     */
    public BuildOptions changed(boolean value) {
        changed = value;
        return this;
    }

    /** Whether, after a failure, to still build and publish the answers that do not need the failed step. */
    public BuildOptions keepGoing(boolean value) {
        keepGoing = value;
        return this;
    }

    /**
     * Whether the platforms of the plans were asked for, as with {@code --platform}. Each image then names its plan's
     * platform, even if its {@code from} names another. A request for several platforms always works that way.
     */
    public BuildOptions explicitPlatforms(boolean value) {
        explicitPlatforms = value;
        return this;
    }

    /** Whether to send each image to the registries that its tags name. Every answer then needs a tag of its own. */
    public BuildOptions push(boolean value) {
        push = value;
        return this;
    }

    /** Where to write the images, in addition to the builder's store. */
    public BuildOptions outputs(List<Output> value) {
        outputs = List.copyOf(value);
        return this;
    }

    /** The secrets that {@code with_secret} can mount, by id. */
    public BuildOptions secrets(Map<String, Secret> value) {
        secrets = sorted(value);
        return this;
    }

    /** The socket of the agent that {@code with_ssh} forwards. */
    public BuildOptions sshAgent(@Nullable Path value) {
        sshAgent = value;
        return this;
    }

    /** The caches to look steps up in, in addition to the builder's own. */
    public BuildOptions cacheFrom(List<CacheLocation> value) {
        cacheFrom = List.copyOf(value);
        return this;
    }

    /** The caches to write. Each one serves all the answers. */
    public BuildOptions cacheTo(List<CacheLocation> value) {
        cacheTo = List.copyOf(value);
        return this;
    }

    /** The network of every run that is not {@code without_network}. */
    public BuildOptions network(BuildRequest.Network value) {
        network = value;
        return this;
    }

    /** More entries for the {@code /etc/hosts} of every run: addresses by host name. */
    public BuildOptions extraHosts(Map<String, String> value) {
        extraHosts = sorted(value);
        return this;
    }

    /**
     * The proxy variables that every run sees, such as {@code http_proxy}. Each is set in both letter cases, and is in
     * neither the cache key nor the image. They win over the {@code proxies} of Docker's {@code config.json}, and an
     * empty value removes the variable. A variable that the image or the run sets keeps its value.
     *
     * @throws IllegalArgumentException for a name that is no {@link #isProxyVariable proxy variable}
     */
    public BuildOptions proxies(Map<String, String> value) {
        for (String name : value.keySet()) {
            if (!isProxyVariable(name)) {
                throw new IllegalArgumentException(name + " is no proxy variable");
            }
        }
        proxies = sorted(value);
        return this;
    }

    /** Whether a name is {@code http_proxy}, or its like for {@code https}, {@code ftp}, {@code no} or {@code all}. */
    public static boolean isProxyVariable(String name) {
        return name.toLowerCase(Locale.ROOT).matches("(https?|ftp|no|all)_proxy");
    }

    /** What each {@code context(Name)} stands for, by name. */
    public BuildOptions contexts(Map<String, ContextSource> value) {
        contexts = sorted(value);
        return this;
    }

    /** Labels for every image. They win over those that its steps set. */
    public BuildOptions labels(Map<String, String> value) {
        labels = sorted(value);
        return this;
    }

    /** Annotations for the manifest of every image. They win over those that its steps set. */
    public BuildOptions annotations(Map<String, String> value) {
        annotations = sorted(value);
        return this;
    }

    /** The latest time that the image and its files may carry, which makes a build reproducible. */
    public BuildOptions sourceDateEpoch(@Nullable Instant value) {
        sourceDateEpoch = value;
        return this;
    }

    /**
     * Keeps the files of each {@code run} that fails, and hands them to a receiver, which must close them. It is called
     * during the build, from any thread.
     */
    public BuildOptions onFailedRun(@Nullable Consumer<FailedRun> value) {
        onFailedRun = value;
        return this;
    }

    /** The provenance to attach to each image, or null for none. An image with an attestation becomes an index. */
    public BuildOptions provenance(@Nullable Provenance value) {
        provenance = value;
        return this;
    }

    /** The scan whose result is attached to each image, or null for none. It needs a builder that can run commands. */
    public BuildOptions sbom(@Nullable Sbom value) {
        sbom = value;
        return this;
    }

    /** How many bases are looked up at once, at most. */
    public BuildOptions resolveConcurrency(int value) {
        resolveConcurrency = positive(value);
        return this;
    }

    /** How many images are exported or pushed at once, at most. */
    public BuildOptions exportConcurrency(int value) {
        exportConcurrency = positive(value);
        return this;
    }

    /** Returns the finished request. Later changes to these options do not affect it. */
    public BuildRequest request() {
        return new BuildRequest(plans, copy());
    }

    BuildOptions copy() {
        return copyFor(context);
    }

    BuildOptions copyFor(Path directory) {
        return new BuildOptions(directory, List.of())
                .noCache(noCache)
                .pull(pull)
                .changed(changed)
                .keepGoing(keepGoing)
                .push(push)
                .outputs(outputs)
                .secrets(secrets)
                .explicitPlatforms(explicitPlatforms)
                .sshAgent(sshAgent)
                .cacheFrom(cacheFrom)
                .cacheTo(cacheTo)
                .network(network)
                .extraHosts(extraHosts)
                .proxies(proxies)
                .contexts(contexts)
                .labels(labels)
                .annotations(annotations)
                .sourceDateEpoch(sourceDateEpoch)
                .onFailedRun(onFailedRun)
                .provenance(provenance)
                .sbom(sbom)
                .resolveConcurrency(resolveConcurrency)
                .exportConcurrency(exportConcurrency);
    }

    /**
     * Copies a map in sorted order. The order of {@link Map#copyOf} differs between processes, which would change cache
     * keys.
     */
    private static <V> Map<String, V> sorted(Map<String, V> map) {
        return Collections.unmodifiableMap(new TreeMap<>(map));
    }

    private static int positive(int limit) {
        if (limit < 1) {
            throw new IllegalArgumentException("a limit on concurrency is at least 1, not " + limit);
        }
        return limit;
    }
}
