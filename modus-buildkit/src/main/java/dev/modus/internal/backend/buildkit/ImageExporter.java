package dev.modus.internal.backend.buildkit;

import dev.modus.build.BuildRequest;
import dev.modus.build.CacheLocation;
import dev.modus.build.ProgressListener;
import dev.modus.internal.backend.Product;
import dev.modus.internal.backend.Target;
import dev.modus.internal.backend.buildkit.gateway.Gateway;
import dev.modus.internal.backend.buildkit.gateway.Results;
import dev.modus.internal.backend.buildkit.wire.ControlApi.CacheOptions;
import dev.modus.internal.backend.buildkit.wire.ControlApi.SolveRequest;
import dev.modus.internal.backend.buildkit.wire.GatewayApi.Result;
import dev.modus.internal.concurrent.Tasks;
import dev.modus.internal.image.oci.Digest;
import dev.modus.internal.image.oci.OciLayout;
import dev.modus.plan.ImageReference;
import io.grpc.StatusRuntimeException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.Semaphore;
import java.util.function.Function;

/** Gets what a {@link BuildSession} has built to where it is wanted: the engine's store, a registry, a layout or a cache. */
final class ImageExporter {
    /** Exports contend for the engine's disk and its locks, so more at once are no faster. */
    private static final int MOST_AT_ONCE = 16;

    private final BuildKitConnection connection;
    private final BuildSession buildSession;
    private final ExportRequests exportRequests;
    private final ProgressListener progress;
    private final Semaphore slots;
    private final Map<Product, CompiledTarget> stored = Collections.synchronizedMap(new IdentityHashMap<>());

    ImageExporter(
            BuildKitConnection connection,
            BuildSession buildSession,
            ExportRequests exportRequests,
            BuildRequest request,
            ProgressListener progress) {
        this.connection = connection;
        this.buildSession = buildSession;
        this.exportRequests = exportRequests;
        this.progress = progress;
        this.slots = new Semaphore(Math.min(MOST_AT_ONCE, request.exportConcurrency()));
    }

    /** Makes a built target an image under its tags, and so a product. */
    void store(CompiledTarget built) throws InterruptedException {
        Target target = built.target();
        String task = "store " + target.image().literal();
        stored.put(new Product(target, image(task, exportRequests.toStore(target.tags()), built)), built);
    }

    List<Product> products() {
        return List.copyOf(stored.keySet());
    }

    /**
     * Gives the digest of the manifest in the registry. Empty if the engine fails to push it: this machine may have better
     * luck, and otherwise can say better what is wrong.
     */
    Optional<String> push(Product product, ImageReference tag) throws InterruptedException {
        try (SolveJob job = new SolveJob(connection.channel(), exportRequests.toRegistry(tag))) {
            return Optional.of(digest(job.finish(result(Objects.requireNonNull(stored.get(product))))));
        } catch (StatusRuntimeException e) {
            connection.requireAnswer(e);
            return Optional.empty();
        }
    }

    /** Gives the digest of the manifest in the layout. The engine knows one layout at a time. */
    Digest fetch(Product product, OciLayout layout) throws InterruptedException {
        buildSession.blobs().offer(ExportRequests.LAYOUT_ID, layout, true);
        String task = "fetch " + product.target().image().literal();
        return Digest.parse(image(task, exportRequests.toLayout(), Objects.requireNonNull(stored.get(product))));
    }

    private String image(String task, SolveRequest how, CompiledTarget built) throws InterruptedException {
        return digest(export(task, how, result(built)));
    }

    private Function<Gateway, Result> result(CompiledTarget built) {
        return gateway -> Results.of(built.declare(gateway, buildSession.graph()));
    }

    private static String digest(Map<String, String> response) {
        return Objects.requireNonNull(response.get("containerimage.digest"), "the engine exported no image");
    }

    /** Writes one cache that serves all the products, by making them the result of a job that exports no image. */
    void writeCache(CacheLocation cache) throws InterruptedException {
        List<CompiledTarget> built = new ArrayList<>(stored.values());
        built.removeIf(compiled -> compiled.files() == null);
        if (cache.type() == CacheLocation.Type.INLINE || built.isEmpty()) {
            return;
        }
        SolveRequest how = buildSession.template().toBuilder()
                .setCache(CacheOptions.newBuilder().addExports(Caches.exporter(cache, buildSession.blobs())))
                .build();
        Function<Gateway, Result> all = gateway -> Results.of(built.stream()
                .map(each -> each.declare(gateway, buildSession.graph()))
                .toList());
        Caches.commit(cache, export("write the cache " + cache.target(), how, all));
    }

    private Map<String, String> export(String task, SolveRequest how, Function<Gateway, Result> result)
            throws InterruptedException {
        slots.acquire();
        try (SolveJob job = new SolveJob(connection.channel(), how)) {
            return Tasks.run(progress, task, started -> job.finish(result));
        } catch (StatusRuntimeException e) {
            throw connection.explain(task, e);
        } finally {
            slots.release();
        }
    }
}
