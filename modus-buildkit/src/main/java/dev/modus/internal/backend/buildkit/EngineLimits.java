package dev.modus.internal.backend.buildkit;

import dev.modus.build.BuildRequest;
import dev.modus.internal.backend.Backend.Lack;
import dev.modus.internal.backend.Feature;
import dev.modus.internal.backend.buildkit.StatusReader.Failure;
import dev.modus.internal.backend.buildkit.gateway.Capabilities;
import dev.modus.plan.Platform;
import dev.modus.source.Diagnostic;
import dev.modus.source.ModusException;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Supplier;

/** Checks a request against what an engine supports. BuildKit would silently ignore many such requests. */
final class EngineLimits {
    private static final String BETTER_STORE =
            "turn on Docker's containerd image store, or use a buildkitd with --builder";

    private static final Map<Feature, String> CACHE_CAPABILITIES =
            Map.of(Feature.CACHE_GHA, "cache.gha", Feature.CACHE_S3, "cache.s3", Feature.CACHE_AZBLOB, "cache.azblob");

    private EngineLimits() {}

    static Optional<Lack> lack(Feature feature, WorkerInfo worker, Supplier<Capabilities> capabilities) {
        boolean classic = worker.store() == WorkerInfo.Store.DOCKER_CLASSIC;
        if (classic && (feature == Feature.CACHE_EXPORT_REGISTRY || feature == Feature.CACHE_EXPORT_LOCAL)) {
            return Optional.of(new Lack(
                    "Docker's classic image store exports only an inline cache",
                    "use --cache-to inline, or " + BETTER_STORE));
        } else if (feature == Feature.CACHE_GHA && classic) {
            return Optional.of(new Lack("Docker's classic image store knows no such cache", BETTER_STORE));
        } else if ((feature == Feature.CACHE_S3 || feature == Feature.CACHE_AZBLOB)
                && worker.store() != WorkerInfo.Store.BUILDKITD) {
            // Docker lists the capabilities of these types all the same.
            return Optional.of(new Lack(
                    "Docker's own BuildKit knows no such cache",
                    "make a builder with `docker buildx create --bootstrap`, and name it with --builder"));
        } else if (CACHE_CAPABILITIES.containsKey(feature)
                && !capabilities.get().ids().contains(CACHE_CAPABILITIES.get(feature))) {
            return Optional.of(new Lack("this engine knows no such cache", "upgrade it to BuildKit 0.11 or later"));
        } else if (classic && feature == Feature.REPRODUCIBLE) {
            return Optional.of(
                    new Lack("Docker's classic image store cannot rewrite the times of files", BETTER_STORE));
        } else if (feature == Feature.REPRODUCIBLE && !rewritesTimestamps(worker, capabilities.get())) {
            return Optional.of(
                    new Lack("this engine cannot rewrite the times of files", "upgrade it to BuildKit 0.13 or later"));
        }
        return Optional.empty();
    }

    static boolean rewritesTimestamps(WorkerInfo worker, Capabilities capabilities) {
        return worker.store() != WorkerInfo.Store.DOCKER_CLASSIC && capabilities.rewritesTimestamps();
    }

    /** Docker's classic store keeps no manifests, and so no annotations. */
    static boolean annotates(WorkerInfo worker, Capabilities capabilities) {
        return worker.store() != WorkerInfo.Store.DOCKER_CLASSIC && capabilities.annotates();
    }

    static void requireRecent(BuildKitConnection connection, Capabilities capabilities) {
        if (!capabilities.evaluates()) {
            throw new ModusException(Diagnostic.error(null, connection.name() + " is too old")
                    .withHelp("upgrade to Docker 20.10 or BuildKit 0.8 at least, or use --backend docker"));
        }
    }

    /**
     * Returns the cause of a failure, with advice if the engine may be unable to run the platform's programs. A run is
     * always tried, because an engine can emulate platforms that it does not list.
     */
    static String withEmulationAdvice(Failure failure, WorkerInfo worker, Platform platform) {
        boolean started = failure.cause().startsWith("exit code")
                && failure.output().stream().noneMatch(line -> line.contains("exec format error"));
        if (started || failure.step().runs().isEmpty() || worker.runs(platform)) {
            return failure.cause();
        }
        return failure.cause() + " (if this builder cannot run programs for " + platform + ", which it does not list,"
                + " register QEMU with binfmt_misc on its host, or add a --builder of that platform)";
    }

    /** Refuses to push or export from Docker's classic store, which only the Engine API can read images from. */
    static void requireExportable(BuildKitConnection connection, WorkerInfo worker, BuildRequest request) {
        if (worker.store() == WorkerInfo.Store.DOCKER_CLASSIC
                && (request.push() || !request.outputs().isEmpty())) {
            throw new ModusException(Diagnostic.error(
                            null,
                            connection.name() + " is Docker's, and can neither push nor export through that address")
                    .withHelp("name the engine with DOCKER_HOST instead"));
        }
    }

    /** The request's extra hosts, with Docker's name for the host itself replaced by its address. */
    static SortedMap<String, String> hosts(WorkerInfo worker, BuildRequest request) {
        SortedMap<String, String> hosts = new TreeMap<>(request.extraHosts());
        for (Map.Entry<String, String> host : hosts.entrySet()) {
            if (host.getValue().equals("host-gateway")) {
                String address = worker.hostGateway();
                if (address == null || address.isEmpty() || address.equals("<nil>")) {
                    throw new ModusException(Diagnostic.error(null, "this engine knows no address for `host-gateway`")
                            .withHelp("give --add-host " + host.getKey() + " an IP address"));
                }
                host.setValue(address);
            }
        }
        return hosts;
    }
}
