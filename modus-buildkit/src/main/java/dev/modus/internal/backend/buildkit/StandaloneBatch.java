package dev.modus.internal.backend.buildkit;

import dev.modus.build.ProgressListener;
import dev.modus.build.StepFailure;
import dev.modus.internal.backend.Batch;
import dev.modus.internal.backend.Product;
import dev.modus.internal.concurrent.Parallel;
import dev.modus.internal.image.oci.Descriptor;
import dev.modus.internal.image.oci.OciLayout;
import dev.modus.internal.image.oci.StoredManifest;
import dev.modus.source.Diagnostic;
import dev.modus.source.ModusException;
import java.util.List;
import java.util.Optional;

/** The images that a buildkitd built. It has no image store, so the job stays open for later exports. */
final class StandaloneBatch implements Batch {
    private static final int MAX_CONCURRENT_EXPORTS = 4;

    private final BuildSession buildSession;
    private final BuildKitBuild build;

    StandaloneBatch(BuildSession buildSession, BuildKitBuild build) {
        this.buildSession = buildSession;
        this.build = build;
    }

    @Override
    public List<Product> products() {
        return build.imageExporter().products();
    }

    @Override
    public List<StepFailure> failures() {
        return build.failures();
    }

    @Override
    public synchronized List<StoredManifest> export(
            List<Product> chosen, OciLayout tempLayout, ProgressListener progress) throws InterruptedException {

        return Parallel.map(chosen, MAX_CONCURRENT_EXPORTS, product -> {
            Descriptor manifest = tempLayout.describe(build.imageExporter().fetch(product, tempLayout));
            return new StoredManifest(manifest.withPlatform(product.target().platform()), tempLayout);
        });
    }

    @Override
    public Optional<NativePush> nativePush() {
        return Optional.of((product, tag, task, progress) -> {
            try {
                return build.imageExporter().push(product, tag);
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
                throw new ModusException(Diagnostic.error(null, "the push was interrupted"), e);
            }
        });
    }

    @Override
    public void close() {
        buildSession.close();
    }
}
