package dev.modus.internal.backend.pool;

import dev.modus.build.BuildRequest;
import dev.modus.build.ProgressListener;
import dev.modus.build.StepFailure;
import dev.modus.build.Store;
import dev.modus.build.StoredImage;
import dev.modus.internal.backend.Backend;
import dev.modus.internal.backend.Batch;
import dev.modus.internal.backend.Feature;
import dev.modus.internal.backend.Product;
import dev.modus.internal.backend.Target;
import dev.modus.internal.image.oci.MediaTypes;
import dev.modus.internal.image.oci.OciLayout;
import dev.modus.internal.image.oci.StoredManifest;
import dev.modus.plan.Platform;
import dev.modus.source.Diagnostic;
import dev.modus.source.ModusException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** A builder that builds nothing. The id of each product says who made it: {@code a@one} is answer a on builder one. */
final class FakeBackend implements Backend {
    /** Runs during a build, and may block or fail it. */
    interface Hook {
        void run() throws InterruptedException;
    }

    private final String name;
    Hook onBuild = () -> {};
    Hook onExport = () -> {};
    Set<String> failingAnswers = Set.of();
    Set<Feature> lacking = Set.of();
    List<Platform> platforms = List.of(platform());
    volatile boolean alive = true;
    boolean closed;

    FakeBackend(String name) {
        this.name = name;
    }

    /** Stops answering, and fails the call that is under way. */
    void die() {
        alive = false;
        throw new ModusException(Diagnostic.error(null, "connection reset"));
    }

    @Override
    public Batch build(BuildRequest request, ProgressListener progress) throws InterruptedException {
        onBuild.run();
        List<Product> products = new ArrayList<>();
        List<StepFailure> failures = new ArrayList<>();
        for (Target target : Target.all(request, platform())) {
            String answer = target.image().args().get(0);
            if (failingAnswers.contains(answer)) {
                failures.add(new StepFailure(target.image().step(), "exit 1", List.of(target.image()), List.of()));
            } else {
                products.add(new Product(target, answer + "@" + name));
            }
        }
        return new FakeBatch(products, failures, onExport);
    }

    /** The manifest that it exports for a product holds just the product's id. */
    private record FakeBatch(List<Product> products, List<StepFailure> failures, Hook onExport) implements Batch {
        @Override
        public List<StoredManifest> export(List<Product> chosen, OciLayout layout, ProgressListener progress)
                throws InterruptedException {
            onExport.run();
            return chosen.stream()
                    .map(product -> layout.put(MediaTypes.MANIFEST, product.id().getBytes(StandardCharsets.UTF_8)))
                    .map(manifest -> new StoredManifest(manifest, layout))
                    .toList();
        }
    }

    @Override
    public String description() {
        return name;
    }

    @Override
    public Platform platform() {
        return Platform.parse("linux/amd64");
    }

    @Override
    public List<Platform> platforms() {
        return platforms;
    }

    @Override
    public Store store() {
        return new Store.Daemon();
    }

    @Override
    public Optional<Lack> lacks(Feature feature) {
        return lacking.contains(feature) ? Optional.of(new Lack(name + " is too old", "upgrade")) : Optional.empty();
    }

    @Override
    public List<StoredImage> images() {
        return List.of();
    }

    @Override
    public boolean isAlive() {
        return alive;
    }

    @Override
    public void close() {
        closed = true;
    }
}
