package dev.modus.internal.backend.buildkit;

import dev.modus.build.BuildRequest;
import dev.modus.build.ProgressListener;
import dev.modus.internal.backend.FailedPush;
import dev.modus.internal.backend.Product;
import dev.modus.internal.backend.Target;
import dev.modus.internal.backend.buildkit.gateway.EngineText;
import dev.modus.internal.backend.buildkit.gateway.Gateway;
import dev.modus.internal.backend.buildkit.gateway.Results;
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

/** Exports the images of a {@link BuildSession} to the engine's store, a registry, a layout or a cache. */
final class ImageExporter {
    /** Exports contend for the engine's disk and its locks, so more at once are no faster. */
    private static final int MAX_CONCURRENT_EXPORTS = 16;

    // BuildKit has no codes for a registry's errors, so these phrases of Go's HTTP client stand in for them.
    private static final List<String> UNREACHABLE = List.of("dial tcp", "HTTP response to HTTPS client", "x509:");

    private final BuildKitConnection connection;
    private final BuildSession buildSession;
    private final ExportRequests exportRequests;
    private final EngineMaterials materials;
    private final boolean annotates;
    private final ProgressListener progress;
    private final Semaphore slots;
    private final Map<Product, CompiledTarget> stored = Collections.synchronizedMap(new IdentityHashMap<>());

    ImageExporter(
            BuildKitConnection connection,
            BuildSession buildSession,
            ExportRequests exportRequests,
            EngineMaterials materials,
            BuildRequest request,
            boolean annotates,
            ProgressListener progress) {
        this.connection = connection;
        this.buildSession = buildSession;
        this.exportRequests = exportRequests;
        this.materials = materials;
        this.annotates = annotates;
        this.progress = progress;
        this.slots = new Semaphore(Math.min(MAX_CONCURRENT_EXPORTS, request.exportConcurrency()));
    }

    /** Stores a built target in the engine under its tags, and adds it to {@link #products}. */
    void store(CompiledTarget built) throws InterruptedException {
        Target target = built.target();
        String task = "store " + target.image().literal();
        String id = exportImage(task, exportRequests.toStore(target.tags()), built);
        stored.put(
                new Product(target, id, Results.droppedAnnotations(built.config(), annotates), materials.of(built)),
                built);
    }

    List<Product> products() {
        return List.copyOf(stored.keySet());
    }

    /**
     * Pushes from the engine and returns the manifest's digest. It is empty if the engine cannot reach the registry.
     *
     * @throws FailedPush if the push fails in any other way
     */
    Optional<String> push(Product product, ImageReference tag) throws InterruptedException {
        try (SolveJob job = new SolveJob(connection.channel(), exportRequests.toRegistry(tag))) {
            return Optional.of(digest(job.finish(result(Objects.requireNonNull(stored.get(product))))));
        } catch (StatusRuntimeException e) {
            connection.requireAnswer(e);
            String message = EngineText.of(e);
            if (UNREACHABLE.stream().anyMatch(message::contains)) {
                return Optional.empty();
            }
            throw new FailedPush(message, e);
        }
    }

    /** Exports to a layout and returns the manifest's digest. Concurrent calls must use the same layout. */
    Digest fetch(Product product, OciLayout layout) throws InterruptedException {
        buildSession.blobs().register(ExportRequests.LAYOUT_ID, layout, true);
        String task = "fetch " + product.target().image().literal();
        return Digest.parse(exportImage(task, exportRequests.toLayout(), Objects.requireNonNull(stored.get(product))));
    }

    private String exportImage(String task, SolveRequest request, CompiledTarget built) throws InterruptedException {
        return digest(export(task, request, result(built)));
    }

    private Function<Gateway, Result> result(CompiledTarget built) {
        return gateway -> Results.of(built.declare(gateway, buildSession.graph()));
    }

    private static String digest(Map<String, String> response) {
        return Objects.requireNonNull(response.get("containerimage.digest"), "the engine exported no image");
    }

    /** Exports all the products to each cache, in a job that returns them all and has no image exporter. */
    void writeCaches() throws InterruptedException {
        List<CompiledTarget> built = new ArrayList<>(stored.values());
        built.removeIf(compiled -> compiled.files() == null);
        Function<Gateway, Result> all = gateway -> Results.of(built.stream()
                .map(each -> each.declare(gateway, buildSession.graph()))
                .toList());
        if (!built.isEmpty()) {
            buildSession.caches().write(connection, buildSession.template(), all);
        }
    }

    private Map<String, String> export(String task, SolveRequest request, Function<Gateway, Result> result)
            throws InterruptedException {
        slots.acquire();
        try (SolveJob job = new SolveJob(connection.channel(), request)) {
            return Tasks.run(progress, task, started -> job.finish(result));
        } catch (StatusRuntimeException e) {
            throw connection.explain(task, e);
        } finally {
            slots.release();
        }
    }
}
