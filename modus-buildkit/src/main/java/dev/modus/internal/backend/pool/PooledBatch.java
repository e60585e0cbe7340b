package dev.modus.internal.backend.pool;

import dev.modus.build.BuildRequest;
import dev.modus.build.ProgressListener;
import dev.modus.build.StepFailure;
import dev.modus.internal.backend.Backend;
import dev.modus.internal.backend.Batch;
import dev.modus.internal.backend.Product;
import dev.modus.internal.concurrent.Parallel;
import dev.modus.internal.image.oci.OciLayout;
import dev.modus.internal.image.oci.StoredManifest;
import dev.modus.internal.image.oci.TempLayout;
import dev.modus.internal.util.Text;
import dev.modus.plan.Plan;
import dev.modus.source.Diagnostic;
import dev.modus.source.ModusException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.IntStream;

/**
 * One request built on several builders. Each exports its images as soon as it has built them, so nothing that is done
 * depends on its staying alive. The share of one that dies before that is split among the others at once.
 */
final class PooledBatch implements Batch {
    /** Ends the other builders' work after a failed step. */
    private static final class Stop extends RuntimeException {
        private static final long serialVersionUID = 1L;
    }

    private final BuildRequest request;
    private final ProgressListener progress;
    private final TempLayout tempLayout;
    private final List<Backend> alive;
    private final List<Product> products = Collections.synchronizedList(new ArrayList<>());
    private final List<StepFailure> failures = Collections.synchronizedList(new ArrayList<>());
    private final Map<String, StoredManifest> exported = new ConcurrentHashMap<>();

    private PooledBatch(List<Backend> members, BuildRequest request, TempLayout tempLayout, ProgressListener progress) {
        this.alive = new CopyOnWriteArrayList<>(members);
        this.request = request;
        this.tempLayout = tempLayout;
        this.progress = progress;
    }

    static Batch build(
            List<Backend> members, BuildRequest request, Map<String, String> environment, ProgressListener progress)
            throws InterruptedException {
        PooledBatch batch = new PooledBatch(members, request, new TempLayout(environment), progress);
        try {
            batch.share(request.plans(), members);
            return batch;
        } catch (Stop e) {
            return batch;
        } catch (InterruptedException | RuntimeException e) {
            batch.close();
            throw e;
        }
    }

    private void share(List<Plan> plans, List<Backend> builders) throws InterruptedException {
        List<List<Plan>> shares = Partitioner.split(
                plans, builders.stream().map(Backend::platform).toList());
        List<Integer> busy = IntStream.range(0, builders.size())
                .filter(i -> !shares.get(i).isEmpty())
                .boxed()
                .toList();
        Parallel.each(busy, busy.size(), i -> buildOrMove(builders.get(i), shares.get(i)));
    }

    private void buildOrMove(Backend builder, List<Plan> plans) throws InterruptedException {
        Optional<String> death;
        try {
            death = buildOn(builder, plans);
        } catch (ModusException e) {
            if (Thread.currentThread().isInterrupted() || builder.isAlive()) {
                throw e;
            }
            death = Optional.of(e.diagnostics().get(0).message());
        }
        if (death.isEmpty()) {
            return;
        }
        alive.remove(builder);
        List<Backend> others = List.copyOf(alive);
        String loss = builder.description() + " has stopped answering";
        if (others.isEmpty()) {
            throw new ModusException(
                    Diagnostic.error(null, loss + ", and no builder is left").withNote(death.get()));
        }
        long count = plans.stream().mapToLong(plan -> plan.images().size()).sum();
        progress.notice(Diagnostic.warning(null, loss + "; the other builders take its " + Text.count(count, "image"))
                .withNote(death.get()));
        share(plans, others);
    }

    /** Empty when the builder saw the work through; otherwise the last that was heard of it. */
    private Optional<String> buildOn(Backend builder, List<Plan> plans) throws InterruptedException {
        try (Batch batch = builder.build(request.withPlans(plans), progress)) {
            boolean failed = !batch.failures().isEmpty();
            // A builder that is shutting down kills its steps, which then look as if they had failed.
            if (failed && !builder.isAlive()) {
                return Optional.of(batch.failures().get(0).cause());
            }
            boolean stop = failed && !request.keepGoing();
            List<Product> built = batch.products();
            if (!stop
                    && !built.isEmpty()
                    && (request.push() || !request.outputs().isEmpty())) {
                List<StoredManifest> manifests = batch.export(built, tempLayout.layout(), progress);
                for (int i = 0; i < built.size(); i++) {
                    exported.put(key(built.get(i)), manifests.get(i));
                }
            }
            products.addAll(built);
            failures.addAll(batch.failures());
            if (stop) {
                throw new Stop();
            }
            return Optional.empty();
        }
    }

    private static String key(Product product) {
        return product.target().platform() + " " + product.target().image().literal();
    }

    @Override
    public List<Product> products() {
        return List.copyOf(products);
    }

    @Override
    public List<StepFailure> failures() {
        return List.copyOf(failures);
    }

    @Override
    public List<StoredManifest> export(List<Product> chosen, OciLayout scratch, ProgressListener unused) {
        return chosen.stream().map(product -> exported.get(key(product))).toList();
    }

    @Override
    public void close() {
        tempLayout.close();
    }
}
