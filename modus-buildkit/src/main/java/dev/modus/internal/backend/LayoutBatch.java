package dev.modus.internal.backend;

import dev.modus.build.ProgressListener;
import dev.modus.build.StepFailure;
import dev.modus.internal.image.oci.BlobSource;
import dev.modus.internal.image.oci.Descriptor;
import dev.modus.internal.image.oci.Digest;
import dev.modus.internal.image.oci.MediaTypes;
import dev.modus.internal.image.oci.OciLayout;
import dev.modus.internal.image.oci.StoredManifest;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * The batch of a backend whose store is an OCI layout.
 *
 * @param blobs the store, and behind it wherever its missing base layers come from
 * @param products each with the digest of its manifest as its id
 */
public record LayoutBatch(OciLayout store, BlobSource blobs, List<Product> products, List<StepFailure> failures)
        implements Batch {

    @Override
    public List<StoredManifest> export(List<Product> chosen, OciLayout tempLayout, ProgressListener progress) {
        return chosen.stream()
                .map(product -> new StoredManifest(store.describe(Digest.parse(product.id())), blobs))
                .toList();
    }

    @Override
    public Optional<IndexStore> indexStore() {
        return Optional.of((indexes, attestations) -> {
            for (StoredManifest attestation : attestations) {
                attestation
                        .manifest()
                        .blobs()
                        .forEach(blob ->
                                store.put(blob.mediaType(), attestation.blobs().read(blob)));
                store.put(MediaTypes.MANIFEST, attestation.bytes());
            }
            Map<String, Descriptor> names = new LinkedHashMap<>();
            indexes.forEach((tag, index) -> names.put(tag, store.put(MediaTypes.INDEX, index.bytes())));
            store.tag(names);
        });
    }
}
