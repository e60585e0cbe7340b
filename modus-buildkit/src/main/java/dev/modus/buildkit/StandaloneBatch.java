package dev.modus.buildkit;

import dev.modus.backend.Batch;
import dev.modus.backend.Parallel;
import dev.modus.backend.Product;
import dev.modus.build.ProgressListener;
import dev.modus.build.StepFailure;
import dev.modus.oci.Descriptor;
import dev.modus.oci.OciLayout;
import dev.modus.oci.StoredManifest;
import dev.modus.source.Diagnostic;
import dev.modus.source.ModusException;
import java.util.List;
import java.util.Optional;

/** What a buildkitd built. It has no store to read images from, so its job stays open and exports them again. */
final class StandaloneBatch implements Batch {
    private static final int MOST_AT_ONCE = 4;

    private final Workshop workshop;
    private final Build build;

    StandaloneBatch(Workshop workshop, Build build) {
        this.workshop = workshop;
        this.build = build;
    }

    @Override
    public List<Product> products() {
        return build.shipper().products();
    }

    @Override
    public List<StepFailure> failures() {
        return build.failures();
    }

    @Override
    public synchronized List<StoredManifest> export(List<Product> chosen, OciLayout scratch, ProgressListener progress)
            throws InterruptedException {

        return Parallel.map(chosen, MOST_AT_ONCE, product -> {
            Descriptor manifest = scratch.describe(build.shipper().fetch(product, scratch));
            return new StoredManifest(manifest.withPlatform(product.target().platform()), scratch);
        });
    }

    @Override
    public Optional<NativePush> nativePush() {
        return Optional.of((product, tag, task, progress) -> {
            try {
                return build.shipper().push(product, tag);
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
                throw new ModusException(Diagnostic.error(null, "the push was interrupted"), e);
            }
        });
    }

    @Override
    public void close() {
        workshop.close();
    }
}
