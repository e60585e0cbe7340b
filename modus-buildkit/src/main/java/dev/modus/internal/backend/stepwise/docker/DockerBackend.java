package dev.modus.internal.backend.stepwise.docker;

import dev.modus.build.BuildRequest;
import dev.modus.build.ProgressListener;
import dev.modus.build.Store;
import dev.modus.build.StoredImage;
import dev.modus.internal.backend.Backend;
import dev.modus.internal.backend.Backend.Lack;
import dev.modus.internal.backend.Batch;
import dev.modus.internal.backend.EngineBatch;
import dev.modus.internal.backend.Feature;
import dev.modus.internal.backend.Product;
import dev.modus.internal.backend.stepwise.Scheduler;
import dev.modus.internal.concurrent.Parallel;
import dev.modus.internal.files.layer.DiskCache;
import dev.modus.internal.files.usage.UserDirectories;
import dev.modus.internal.image.config.ImageConfig;
import dev.modus.internal.image.oci.TempPath;
import dev.modus.internal.transport.engine.Engine;
import dev.modus.internal.transport.engine.EngineImages;
import dev.modus.plan.Platform;
import dev.modus.source.Diagnostic;
import dev.modus.source.ModusException;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;

/**
 * Builds through the Docker Engine API. A commit mixes the container's settings into the image's config, and no request
 * can take them out again. So commits are used only to make layers, in unnamed images called snapshots. At the end,
 * each answer's config is loaded on top of its layers.
 */
public final class DockerBackend implements Backend {
    private static final int LAYERS_AT_ONCE = Math.max(4, Runtime.getRuntime().availableProcessors());
    private static final int LOADS_AT_ONCE = 4;
    private static final String USE_BUILDKIT = "use --backend buildkit";

    private final Engine engine;

    public DockerBackend(Engine engine) {
        this.engine = engine;
    }

    @Override
    public String description() {
        return "the Docker Engine API at " + engine.address();
    }

    @Override
    public Store store() {
        return new Store.Engine(engine.address());
    }

    @Override
    public Platform platform() {
        return engine.platform();
    }

    @Override
    public Optional<Lack> lacks(Feature feature) {
        return switch (feature) {
            case RUN, SECRETS, CACHE_MOUNTS, CACHE_PROBES, HOST_NETWORK, EXTRA_HOSTS, FOREIGN_PLATFORM ->
                Optional.empty();
            case SSH ->
                RunInputs.reachesAgent(engine)
                        ? Optional.empty()
                        : Optional.of(new Lack("a remote engine cannot mount this machine's agent", USE_BUILDKIT));
            case CACHE_IMPORT_REGISTRY,
                    CACHE_IMPORT_LOCAL,
                    CACHE_EXPORT_INLINE,
                    CACHE_EXPORT_REGISTRY,
                    CACHE_EXPORT_LOCAL,
                    CACHE_GHA,
                    CACHE_S3,
                    CACHE_AZBLOB -> Optional.of(new Lack("its only cache is the images in the engine", USE_BUILDKIT));
            case REPRODUCIBLE ->
                Optional.of(new Lack(
                        "it sets the image's date, but a commit keeps the times of its files",
                        "use --backend embedded, or BuildKit on the containerd image store"));
        };
    }

    @Override
    public List<StoredImage> images() {
        return new EngineImages(engine).list();
    }

    @Override
    public Batch build(BuildRequest request, ProgressListener progress) throws InterruptedException {
        // In a build that keeps going, the worker makes the same check, and only that step fails.
        if (!request.keepGoing()) {
            request.plans().forEach(plan -> plan.steps().forEach(step -> RunInputs.check(step, request, engine)));
        }
        request.plans().forEach(plan -> LinkedCopies.warning(plan, engine).ifPresent(progress::notice));
        TempPath lease = EngineCache.usage(engine).lease();
        try (lease;
                EngineClient docker = new EngineClient(engine)) {
            return build(request, progress, docker);
        }
    }

    private Batch build(BuildRequest request, ProgressListener progress, EngineClient docker)
            throws InterruptedException {
        DiskCache diskCache = new DiskCache(UserDirectories.cache(engine.environment()));
        ImageMetadataStore metadataStore = new ImageMetadataStore(docker, diskCache);
        Snapshots snapshots = new Snapshots(docker, metadataStore);
        Container.removeAbandoned(docker);
        CacheVolume.removeAbandonedLocks(docker);
        DockerWorker worker = new DockerWorker(
                request, progress, docker, new EngineBases(docker, metadataStore, diskCache), snapshots, diskCache);
        Scheduler.Result<SnapshotImage> result =
                new Scheduler<>(request, progress, worker, engine.environment()).build(platform(), LAYERS_AT_ONCE);
        if (!result.failures().isEmpty() && !engine.isAlive()) {
            throw new ModusException(Diagnostic.error(null, "the engine at " + engine.address() + " stopped answering")
                    .withNote(
                            result.failures().get(0).step().span(),
                            result.failures().get(0).cause())
                    .withHelp("start it again and repeat the build, which removes the containers that this one left"));
        }
        List<Product> products =
                Parallel.map(result.built(), Math.min(LOADS_AT_ONCE, request.exportConcurrency()), built -> {
                    ImageConfig config = config(built, request);
                    return new Product(
                            built.target(),
                            snapshots.finish(built.image().snapshot(), config),
                            engine.usesContainerdStore() ? Map.of() : config.annotations(),
                            built.materials());
                });
        for (Product product : products) {
            product.target().tags().forEach(tag -> docker.images().tag(product.id(), tag));
        }
        return new EngineBatch(engine, products, result.failures());
    }

    /** Returns the final config. It has the date of the last layer, so that a cached build gives the same image id. */
    private static ImageConfig config(Scheduler.Built<SnapshotImage> built, BuildRequest request) {
        SnapshotImage image = built.image();
        return built.target()
                .finish(image.config(), request)
                .createdAt(Objects.requireNonNullElse(
                        request.sourceDateEpoch(), image.snapshot().created()));
    }

    @Override
    public boolean isAlive() {
        return engine.isAlive();
    }

    @Override
    public void close() {}
}
