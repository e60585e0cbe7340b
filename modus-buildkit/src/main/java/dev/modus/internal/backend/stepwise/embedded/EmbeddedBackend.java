package dev.modus.internal.backend.stepwise.embedded;

import dev.modus.build.BuildRequest;
import dev.modus.build.ProgressListener;
import dev.modus.build.Store;
import dev.modus.build.StoredImage;
import dev.modus.internal.backend.Backend;
import dev.modus.internal.backend.Backend.Lack;
import dev.modus.internal.backend.Batch;
import dev.modus.internal.backend.Feature;
import dev.modus.internal.backend.LayoutBatch;
import dev.modus.internal.backend.Product;
import dev.modus.internal.backend.Target;
import dev.modus.internal.backend.stepwise.Scheduler;
import dev.modus.internal.files.layer.DiskCache;
import dev.modus.internal.files.usage.UserDirectories;
import dev.modus.internal.image.oci.BlobSource;
import dev.modus.internal.image.oci.Descriptor;
import dev.modus.internal.image.oci.OciLayout;
import dev.modus.internal.transport.registry.RegistryClient;
import dev.modus.plan.ImageReference;
import dev.modus.plan.Platform;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Builds everything but {@code run} in this process, into a store under {@code XDG_DATA_HOME}. */
public final class EmbeddedBackend implements Backend {
    private static final int MAX_LAYERS_AT_ONCE = 8;
    private static final String GET_AN_ENGINE =
            "start Docker or Podman, or point DOCKER_HOST or --builder at an engine, and use --backend auto";

    private final Map<String, String> environment;
    private final Path home;
    private final StoreUsage usage;
    private final OciLayout store;
    private @Nullable RegistryClient registries;

    public EmbeddedBackend(Map<String, String> environment) {
        this.environment = environment;
        this.home = UserDirectories.data(environment);
        this.usage = new StoreUsage(home, UserDirectories.cache(environment));
        this.store = new OciLayout(home.resolve("store"), usage::useBlob);
    }

    @Override
    public String description() {
        return "the embedded builder, whose store is " + store.root();
    }

    @Override
    public Store store() {
        return new Store.Layout(store.root());
    }

    @Override
    public Platform platform() {
        return Platform.host();
    }

    @Override
    public Optional<Lack> lacks(Feature feature) {
        return switch (feature) {
            case FOREIGN_PLATFORM, REPRODUCIBLE -> Optional.empty();
            case RUN, SECRETS, SSH, CACHE_MOUNTS, CACHE_PROBES, HOST_NETWORK, EXTRA_HOSTS ->
                Optional.of(new Lack("it has no engine to run commands in", GET_AN_ENGINE));
            case CACHE_IMPORT_REGISTRY,
                    CACHE_IMPORT_LOCAL,
                    CACHE_EXPORT_INLINE,
                    CACHE_EXPORT_REGISTRY,
                    CACHE_EXPORT_LOCAL,
                    CACHE_GHA,
                    CACHE_S3,
                    CACHE_AZBLOB ->
                Optional.of(new Lack(
                        "its only cache is its store", "keep " + home + " between builds, or use --backend buildkit"));
        };
    }

    @Override
    public List<StoredImage> images() {
        return StoreListing.of(store);
    }

    @Override
    public Batch build(BuildRequest request, ProgressListener progress) throws InterruptedException {
        usage.begin(request);
        DiskCache diskCache = new DiskCache(home);
        EmbeddedBases bases = bases(request.provenance() != null, progress);
        int limit = Math.min(MAX_LAYERS_AT_ONCE, Runtime.getRuntime().availableProcessors());
        Scheduler.Result<PendingImage> result;
        try (LayerStore layers = new LayerStore(store, bases, diskCache, home)) {
            EmbeddedWorker worker = new EmbeddedWorker(request, progress, bases, layers);
            result = new Scheduler<>(request, progress, worker, environment).build(platform(), limit);
        }
        List<Product> products = new ArrayList<>();
        Map<String, Descriptor> names = new LinkedHashMap<>();
        for (Scheduler.Built<PendingImage> built : result.built()) {
            Target target = built.target();
            Descriptor manifest = new PendingImage(
                            target.finish(built.image().config(), request),
                            built.image().stack())
                    .writeTo(store);
            products.add(new Product(target, manifest.digest().toString(), Map.of(), built.materials()));
            target.tags().forEach(tag -> names.put(tag, manifest));
        }
        if (!names.isEmpty()) {
            store.tag(names);
        }
        return new LayoutBatch(store, bases, products, result.failures());
    }

    /** Returns the store. */
    public OciLayout layout() {
        usage.record();
        return store;
    }

    /** Returns the blobs of the store. A base's layer that it lacks is fetched when it is read. */
    public BlobSource blobs(ProgressListener progress) {
        return bases(true, progress);
    }

    /** Looks a base up as a build does, and returns the digest that its name stands for. */
    public String baseDigest(ImageReference name, Platform platform) {
        return Objects.requireNonNull(
                bases(true, ProgressListener.SILENT).find(name, platform, false).digest());
    }

    private EmbeddedBases bases(boolean needsDigests, ProgressListener progress) {
        usage.record();
        return new EmbeddedBases(store, usage, new DiskCache(home), this::registries, needsDigests, progress);
    }

    /** Returns the registry client. It is made on first use, so that a build from stored bases loads no HTTP client. */
    private synchronized RegistryClient registries() {
        if (registries == null) {
            registries = new RegistryClient(environment);
        }
        return registries;
    }

    @Override
    public synchronized void close() {
        usage.close();
        if (registries != null) {
            registries.close();
        }
    }
}
