package dev.modus.internal.backend.pool;

import dev.modus.build.BuildRequest;
import dev.modus.build.ProgressListener;
import dev.modus.build.StepFailure;
import dev.modus.internal.backend.Backend;
import dev.modus.internal.backend.Batch;
import dev.modus.internal.backend.CompleteAnswers;
import dev.modus.internal.backend.Product;
import dev.modus.internal.backend.UntaggedBatch;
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
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.IntStream;

/**
 * One request that is built on several builders. Each builder exports its images as soon as it has built them, so that
 * they survive if it dies later. If it dies earlier, its share is split among the others at once. With several
 * platforms, the builders tag their images only when all have finished, so that no part of an answer is tagged alone.
 */
final class PooledBatch implements Batch {
    private record Share(Backend builder, UntaggedBatch built) {}

    private final BuildRequest request;
    private final ProgressListener progress;
    private final TempLayout tempLayout;
    private final List<Backend> alive;
    private final List<Product> products = Collections.synchronizedList(new ArrayList<>());
    private final List<StepFailure> failures = Collections.synchronizedList(new ArrayList<>());
    private final Map<String, StoredManifest> exported = new ConcurrentHashMap<>();
    private final List<Share> open = new CopyOnWriteArrayList<>();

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
            if (batch.share(request.plans(), members)) {
                batch.tagCompleteAnswers();
            }
            return batch;
        } catch (InterruptedException | RuntimeException e) {
            batch.close();
            throw e;
        } finally {
            batch.open.forEach(share -> share.built().batch().close());
        }
    }

    private void tagCompleteAnswers() throws InterruptedException {
        CompleteAnswers<Product> complete = new CompleteAnswers<>(request.plans(), products(), Product::target);
        Parallel.each(open, open.size(), share -> {
            try {
                share.built().tagger().tag(complete::contains);
            } catch (ModusException e) {
                // The images of a builder that has died since were exported, and its store is out of reach.
                if (Thread.currentThread().isInterrupted() || share.builder().isAlive()) {
                    throw e;
                }
            }
        });
    }

    /** Splits the plans among the builders and builds them. Returns false if a failed step ends the build. */
    private boolean share(List<Plan> plans, List<Backend> builders) throws InterruptedException {
        List<List<Plan>> shares = Partitioner.split(
                plans, builders.stream().map(Backend::platforms).toList());
        List<Integer> busy = IntStream.range(0, builders.size())
                .filter(i -> !shares.get(i).isEmpty())
                .boxed()
                .toList();
        return Parallel.eachWhile(busy, busy.size(), i -> buildOrMove(builders.get(i), shares.get(i)));
    }

    /** Builds one share, and moves it to the other builders if its own dies. Returns as {@link #share} does. */
    private boolean buildOrMove(Backend builder, List<Plan> plans) throws InterruptedException {
        String lastError;
        try {
            UntaggedBatch built = request.plans().size() > 1
                    ? builder.buildUntagged(request.withPlans(plans), progress)
                    : UntaggedBatch.done(builder.build(request.withPlans(plans), progress));
            open.add(new Share(builder, built));
            Batch batch = built.batch();
            // A builder that is shutting down kills its steps, which then look as if they had failed.
            if (batch.failures().isEmpty() || builder.isAlive()) {
                return collect(batch);
            }
            lastError = batch.failures().get(0).cause();
        } catch (ModusException e) {
            if (Thread.currentThread().isInterrupted() || builder.isAlive()) {
                throw e;
            }
            lastError = e.diagnostics().get(0).message();
        }
        alive.remove(builder);
        List<Backend> others = List.copyOf(alive);
        String loss = builder.description() + " has stopped answering";
        if (others.isEmpty()) {
            throw new ModusException(
                    Diagnostic.error(null, loss + ", and no builder is left").withNote(lastError));
        }
        long count = plans.stream().mapToLong(plan -> plan.images().size()).sum();
        progress.notice(Diagnostic.warning(null, loss + "; the other builders take its " + Text.count(count, "image"))
                .withNote(lastError));
        return share(plans, others);
    }

    /** Takes over the results of one builder. Returns false if a failed step ends the build. */
    private boolean collect(Batch batch) throws InterruptedException {
        boolean goOn = batch.failures().isEmpty() || request.keepGoing();
        List<Product> built = batch.products();
        if (goOn && !built.isEmpty() && (request.push() || !request.outputs().isEmpty())) {
            List<StoredManifest> manifests = batch.export(built, tempLayout.layout(), progress);
            for (int i = 0; i < built.size(); i++) {
                exported.put(built.get(i).target().key(), manifests.get(i));
            }
        }
        products.addAll(built);
        failures.addAll(batch.failures());
        return goOn;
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
    public List<StoredManifest> export(List<Product> chosen, OciLayout unusedLayout, ProgressListener unused) {
        return chosen.stream()
                .map(product -> exported.get(product.target().key()))
                .toList();
    }

    @Override
    public void close() {
        tempLayout.close();
    }
}
