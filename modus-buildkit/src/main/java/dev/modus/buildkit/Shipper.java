package dev.modus.buildkit;

import dev.modus.backend.Product;
import dev.modus.backend.Target;
import dev.modus.backend.Tasks;
import dev.modus.build.BuildRequest;
import dev.modus.build.CacheLocation;
import dev.modus.build.ProgressListener;
import dev.modus.gateway.Gateway;
import dev.modus.gateway.Outcomes;
import dev.modus.oci.Digest;
import dev.modus.oci.OciLayout;
import dev.modus.plan.ImageReference;
import dev.modus.wire.Bridge.Outcome;
import dev.modus.wire.Jobs.CacheExports;
import dev.modus.wire.Jobs.JobRequest;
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

/** Gets what a {@link Workshop} has built to where it is wanted: the engine's store, a registry, a layout or a cache. */
final class Shipper {
    /** Exports contend for the engine's disk and its locks, so more at once are no faster. */
    private static final int MOST_AT_ONCE = 16;

    private final Connection connection;
    private final Workshop workshop;
    private final Exporters exporters;
    private final ProgressListener progress;
    private final Semaphore slots;
    private final Map<Product, Assignment> stored = Collections.synchronizedMap(new IdentityHashMap<>());

    Shipper(
            Connection connection,
            Workshop workshop,
            Exporters exporters,
            BuildRequest request,
            ProgressListener progress) {
        this.connection = connection;
        this.workshop = workshop;
        this.exporters = exporters;
        this.progress = progress;
        this.slots = new Semaphore(Math.min(MOST_AT_ONCE, request.exportConcurrency()));
    }

    /** Makes a built target an image under its tags, and so a product. */
    void store(Assignment built) throws InterruptedException {
        Target target = built.target();
        String task = "store " + target.image().literal();
        stored.put(new Product(target, image(task, exporters.toStore(target.tags()), built)), built);
    }

    List<Product> products() {
        return List.copyOf(stored.keySet());
    }

    /**
     * Gives the digest of the manifest in the registry. Empty if the engine fails to push it: this machine may have better
     * luck, and otherwise can say better what is wrong.
     */
    Optional<String> push(Product product, ImageReference tag) throws InterruptedException {
        try (Job job = new Job(connection.channel(), exporters.toRegistry(tag))) {
            return Optional.of(digest(job.finish(outcome(Objects.requireNonNull(stored.get(product))))));
        } catch (StatusRuntimeException e) {
            connection.requireAnswer(e);
            return Optional.empty();
        }
    }

    /** Gives the digest of the manifest in the layout. The engine knows one layout at a time. */
    Digest fetch(Product product, OciLayout layout) throws InterruptedException {
        workshop.blobs().offer(Exporters.LAYOUT_ID, layout, true);
        String task = "fetch " + product.target().image().literal();
        return Digest.parse(image(task, exporters.toLayout(), Objects.requireNonNull(stored.get(product))));
    }

    private String image(String task, JobRequest how, Assignment built) throws InterruptedException {
        return digest(export(task, how, outcome(built)));
    }

    private Function<Gateway, Outcome> outcome(Assignment built) {
        return gateway -> Outcomes.of(built.declare(gateway, workshop.graph()));
    }

    private static String digest(Map<String, String> response) {
        return Objects.requireNonNull(response.get("containerimage.digest"), "the engine exported no image");
    }

    /** Writes one cache that serves all the products, by making them the outcome of a job that exports no image. */
    void writeCache(CacheLocation cache) throws InterruptedException {
        List<Assignment> built = new ArrayList<>(stored.values());
        built.removeIf(assignment -> assignment.files() == null);
        if (cache.type() == CacheLocation.Type.INLINE || built.isEmpty()) {
            return;
        }
        JobRequest how = workshop.template().toBuilder()
                .setCache(CacheExports.newBuilder().addExports(Caches.exporter(cache, workshop.blobs())))
                .build();
        Function<Gateway, Outcome> all = gateway -> Outcomes.of(built.stream()
                .map(each -> each.declare(gateway, workshop.graph()))
                .toList());
        Caches.commit(cache, export("write the cache " + cache.target(), how, all));
    }

    private Map<String, String> export(String task, JobRequest how, Function<Gateway, Outcome> outcome)
            throws InterruptedException {
        slots.acquire();
        try (Job job = new Job(connection.channel(), how)) {
            return Tasks.run(progress, task, started -> job.finish(outcome));
        } catch (StatusRuntimeException e) {
            throw connection.explain(task, e);
        } finally {
            slots.release();
        }
    }
}
