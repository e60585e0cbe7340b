package dev.modus.internal.backend.pool;

import dev.modus.build.BuildRequest;
import dev.modus.build.BuilderAddress;
import dev.modus.build.CacheLocation;
import dev.modus.build.ProgressListener;
import dev.modus.build.Store;
import dev.modus.build.StoredImage;
import dev.modus.internal.backend.Backend;
import dev.modus.internal.backend.Batch;
import dev.modus.internal.backend.Feature;
import dev.modus.internal.concurrent.Parallel;
import dev.modus.plan.Platform;
import dev.modus.source.Diagnostic;
import dev.modus.source.ModusException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.stream.Collectors;

/** A backend that splits the answers of a request among several builders. */
public final class BuilderPool implements Backend {
    private final List<Backend> members;
    private final List<Diagnostic> unreachable;
    private final Map<String, String> environment;

    private BuilderPool(List<Backend> members, List<Diagnostic> unreachable, Map<String, String> environment) {
        this.members = members;
        this.unreachable = unreachable;
        this.environment = environment;
    }

    /** Connects to all builders at once. A builder that cannot be reached is left out, and each build warns of it. */
    public static BuilderPool open(
            List<BuilderAddress> addresses,
            Function<BuilderAddress, Backend> connect,
            Map<String, String> environment) {
        Map<BuilderAddress, Backend> opened = new ConcurrentHashMap<>();
        Map<BuilderAddress, Diagnostic> faults = new ConcurrentHashMap<>();
        try {
            Parallel.each(addresses, addresses.size(), address -> {
                try {
                    opened.put(address, connect.apply(address));
                } catch (ModusException e) {
                    faults.put(address, e.diagnostics().get(0));
                }
            });
        } catch (InterruptedException e) {
            opened.values().forEach(Backend::close);
            Thread.currentThread().interrupt();
            throw new ModusException(Diagnostic.error(null, "interrupted while connecting to the builders"), e);
        }
        List<Diagnostic> unreachable =
                addresses.stream().filter(faults::containsKey).map(faults::get).toList();
        if (opened.isEmpty()) {
            throw new ModusException(unreachable);
        }
        return new BuilderPool(
                addresses.stream().filter(opened::containsKey).map(opened::get).toList(), unreachable, environment);
    }

    @Override
    public String description() {
        return members.stream().map(Backend::description).collect(Collectors.joining(" and "));
    }

    @Override
    public Platform platform() {
        return members.get(0).platform();
    }

    @Override
    public Store store() {
        return new Store.Daemon();
    }

    /** Any answer may move to any builder, so all of them must have a feature. */
    @Override
    public Optional<Lack> lacks(Feature feature) {

        return members.stream()
                .flatMap(member -> member.lacks(feature).stream())
                .findFirst();
    }

    @Override
    public List<StoredImage> images() {
        List<StoredImage> images = new ArrayList<>();
        members.forEach(member -> images.addAll(member.images()));
        return images;
    }

    @Override
    public Batch build(BuildRequest request, ProgressListener progress) throws InterruptedException {
        if (request.cacheTo().stream().anyMatch(cache -> cache.type() != CacheLocation.Type.INLINE)) {
            throw new ModusException(Diagnostic.error(
                            null,
                            "several builders cannot share one --cache-to: each would overwrite the cache of the others")
                    .withHelp("use --cache-to inline, or one --builder"));
        }
        for (Diagnostic fault : unreachable) {
            progress.notice(Diagnostic.warning(null, fault.message()).withNote("the other builders take its answers"));
        }
        return PooledBatch.build(members, request, environment, progress);
    }

    @Override
    public void close() {
        members.forEach(Backend::close);
    }
}
