package dev.modus.internal.backend.attest;

import dev.modus.build.BuildRequest;
import dev.modus.build.ProgressListener;
import dev.modus.build.Provenance;
import dev.modus.build.Sbom;
import dev.modus.build.StepFailure;
import dev.modus.internal.backend.Backend;
import dev.modus.internal.backend.Batch;
import dev.modus.internal.backend.Material;
import dev.modus.internal.backend.Product;
import dev.modus.internal.backend.Target;
import dev.modus.internal.image.oci.Attestation;
import dev.modus.internal.image.oci.OciLayout;
import dev.modus.internal.image.oci.StoredManifest;
import dev.modus.internal.image.oci.TempLayout;
import dev.modus.internal.util.Text;
import dev.modus.plan.From;
import dev.modus.plan.Image;
import dev.modus.plan.ImageReference;
import dev.modus.plan.Step;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;

/** A batch whose products have attestations. It hides the scans that were built beside them. */
public final class AttestedBatch implements Batch {
    private final Batch batch;
    private final List<Product> products = new ArrayList<>();
    private final List<StepFailure> failures = new ArrayList<>();
    // These maps go by the key of the answer's target.
    private final Map<String, Product> scans = new HashMap<>();
    private final Map<String, List<Attestation>> attestations = new HashMap<>();

    private AttestedBatch(Batch batch) {
        this.batch = batch;
    }

    /** Builds as {@link Backend#build} does, with the attestations that the request asks for, if any. */
    public static Batch build(Backend backend, BuildRequest request, TempLayout tempLayout, ProgressListener progress)
            throws InterruptedException {
        if (!request.attests()) {
            return backend.build(request, progress);
        }
        Provenance wanted = request.provenance();
        SlsaProvenance provenance = wanted == null ? null : new SlsaProvenance(request, wanted);
        Sbom sbom = request.sbom();
        ScanPlans scanPlans = sbom == null ? null : new ScanPlans(sbom, backend.platform());
        AttestedBatch attested = new AttestedBatch(
                scanPlans == null
                        ? backend.build(request, progress)
                        : backend.build(scanPlans.withScans(request), new ScanListener(scanPlans, progress)));
        try {
            if (scanPlans == null) {
                attested.products.addAll(attested.batch.products());
                attested.failures.addAll(attested.batch.failures());
            } else {
                attested.separate(scanPlans);
                if (attested.failures.isEmpty() || request.keepGoing()) {
                    attested.readScans(tempLayout.layout(), progress);
                }
            }
            if (provenance != null) {
                attested.add(provenance);
            }
            return attested;
        } catch (InterruptedException | RuntimeException e) {
            attested.close();
            throw e;
        }
    }

    /** Separates the scans from the answers. An answer without its scan counts as not built. */
    private void separate(ScanPlans scanPlans) {
        for (Product product : batch.products()) {
            Target target = product.target();
            Image answer = scanPlans.answerOf(target.image());
            if (answer == null) {
                products.add(product);
            } else {
                scans.put(new Target(target.plan(), answer, List.of()).key(), product);
            }
        }
        products.removeIf(product -> !scans.containsKey(product.target().key()));
        batch.failures().forEach(failure -> failures.add(scanPlans.inAnswers(failure)));
    }

    private void readScans(OciLayout tempLayout, ProgressListener progress) throws InterruptedException {
        List<Product> scanned = List.copyOf(products);
        if (scanned.isEmpty()) {
            return;
        }
        List<StoredManifest> results =
                batch.export(scanned.stream().map(this::scanOf).toList(), tempLayout, progress);
        for (int i = 0; i < scanned.size(); i++) {
            Product product = scanned.get(i);
            try {
                attestationsOf(product).addAll(ScanResults.read(results.get(i), tempLayout.root()));
            } catch (IOException e) {
                products.remove(product);
                Step run = ScanPlans.runOf(scanOf(product).target().image());
                failures.add(new StepFailure(
                        run, Text.reason(e), List.of(product.target().image()), List.of()));
            }
        }
    }

    private Product scanOf(Product answer) {
        return Objects.requireNonNull(scans.get(answer.target().key()));
    }

    private void add(SlsaProvenance provenance) {
        Instant finished = Instant.now();
        Map<Material, Material> inRegistries = new HashMap<>();
        for (Product product : products) {
            // A scan has the materials of its answer, and the scanner.
            List<Material> materials = scans.getOrDefault(product.target().key(), product).materials().stream()
                    .map(material -> inRegistries.computeIfAbsent(material, this::asInRegistry))
                    .toList();
            attestationsOf(product).add(provenance.of(product.target(), materials, finished));
        }
    }

    /** Replaces an image id by a digest that can be pulled, if the engine knows one. */
    private Material asInRegistry(Material material) {
        if (!material.imageId()) {
            return material;
        }
        ImageReference name = ImageReference.parse(((From) material.source()).reference());
        return Optional.ofNullable(name.digest())
                .or(() -> batch.registryDigest(material.digest(), name))
                .map(digest -> new Material(material.source(), material.platform(), digest, false))
                .orElse(material);
    }

    private List<Attestation> attestationsOf(Product product) {
        return attestations.computeIfAbsent(product.target().key(), unused -> new ArrayList<>());
    }

    @Override
    public List<Attestation> attestations(Product product) {
        return attestations.getOrDefault(product.target().key(), List.of());
    }

    @Override
    public List<Product> products() {
        return products;
    }

    @Override
    public List<StepFailure> failures() {
        return failures;
    }

    @Override
    public List<StoredManifest> export(List<Product> chosen, OciLayout tempLayout, ProgressListener progress)
            throws InterruptedException {
        return batch.export(chosen, tempLayout, progress);
    }

    /** An engine would push the bare image, without the index that holds its attestations. */
    @Override
    public Optional<NativePush> nativePush() {
        return Optional.empty();
    }

    @Override
    public Optional<IndexStore> indexStore() {
        return batch.indexStore();
    }

    @Override
    public void close() {
        try (batch) {
            scans.values().forEach(batch::discard);
        }
    }
}
