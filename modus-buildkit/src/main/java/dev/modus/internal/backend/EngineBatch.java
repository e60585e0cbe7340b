package dev.modus.internal.backend;

import dev.modus.build.ProgressListener;
import dev.modus.build.StepFailure;
import dev.modus.internal.concurrent.Tasks;
import dev.modus.internal.image.oci.ArchiveWriter;
import dev.modus.internal.image.oci.Descriptor;
import dev.modus.internal.image.oci.Index;
import dev.modus.internal.image.oci.Manifest;
import dev.modus.internal.image.oci.MediaTypes;
import dev.modus.internal.image.oci.OciLayout;
import dev.modus.internal.image.oci.StoredManifest;
import dev.modus.internal.transport.engine.Engine;
import dev.modus.internal.transport.engine.EngineImages;
import dev.modus.internal.util.Text;
import dev.modus.plan.ImageReference;
import dev.modus.plan.Platform;
import dev.modus.source.Diagnostic;
import dev.modus.source.ModusException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Images that were built into a Docker engine's store, by whichever backend. */
public final class EngineBatch implements Batch {
    private final Engine engine;
    private final List<Product> products;
    private final List<StepFailure> failures;

    public EngineBatch(Engine engine, List<Product> products, List<StepFailure> failures) {
        this.engine = engine;
        this.products = List.copyOf(products);
        this.failures = List.copyOf(failures);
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
        List<StoredManifest> saved =
                save(engine, chosen.stream().map(Product::id).toList(), tempLayout, progress);
        List<StoredManifest> manifests = new ArrayList<>();
        for (Product product : chosen) {
            StoredManifest found = saved.get(manifests.size());
            if (MediaTypes.isIndex(found.descriptor().mediaType())) {
                Platform platform = product.target().platform();
                Descriptor entry = Index.parse(found.bytes(), product.id())
                        .select(platform)
                        .orElseThrow(() -> notSaved(engine, product.id() + " for " + platform));
                found = new StoredManifest(entry, tempLayout);
            }
            manifests.add(found);
        }
        return manifests;
    }

    /** Copies images from an engine into a layout, and returns the manifest or index of each, in their order. */
    public static List<StoredManifest> save(
            Engine engine, List<String> ids, OciLayout tempLayout, ProgressListener progress)
            throws InterruptedException {
        Map<String, Descriptor> byId = Tasks.run(
                progress,
                "save " + Text.count(ids.size(), "image") + " from the engine",
                task -> saveById(engine, ids.stream().distinct().toList(), tempLayout));
        List<StoredManifest> saved = new ArrayList<>();
        for (String id : ids) {
            Descriptor found = byId.get(id);
            if (found == null) {
                throw notSaved(engine, id);
            }
            saved.add(new StoredManifest(found, tempLayout));
        }
        return saved;
    }

    private static ModusException notSaved(Engine engine, String image) {
        return new ModusException(
                Diagnostic.error(null, "the engine at " + engine.address() + " saved no image " + image));
    }

    /**
     * Saves images and returns their manifests by id. An id is the digest of the manifest on containerd's store, and
     * the digest of the config on the classic store.
     */
    private static Map<String, Descriptor> saveById(Engine engine, List<String> ids, OciLayout tempLayout) {
        EngineImages images = new EngineImages(engine);
        Map<String, Descriptor> byId = new HashMap<>();
        List<String> layered = new ArrayList<>();
        for (String id : ids) {
            if (engine.usesContainerdStore() || images.hasLayers(id)) {
                layered.add(id);
            } else {
                Descriptor config = tempLayout.put(MediaTypes.CONFIG, images.layerlessConfig(id));
                byId.put(id, tempLayout.put(MediaTypes.MANIFEST, new Manifest(config, List.of()).bytes()));
            }
        }
        for (Descriptor saved : layered.isEmpty() ? List.<Descriptor>of() : images.save(layered, tempLayout)) {
            byId.put(saved.digest().toString(), saved);
            if (!MediaTypes.isIndex(saved.mediaType())) {
                byId.put(
                        new StoredManifest(saved, tempLayout)
                                .manifest()
                                .config()
                                .toString(),
                        saved);
            }
        }
        return byId;
    }

    /** Loads an archive that holds only the indexes and attestations, since containerd already has the images. */
    @Override
    public Optional<IndexStore> indexStore() {
        if (!engine.usesContainerdStore()) {
            return Optional.empty();
        }
        return Optional.of((indexes, attestations) -> new EngineImages(engine).load(out -> {
            ArchiveWriter archive = new ArchiveWriter(out);
            for (StoredManifest attestation : attestations) {
                archive.add(attestation, List.of());
            }
            for (Map.Entry<String, Index> named : indexes.entrySet()) {
                archive.name(named.getKey(), archive.add(named.getValue()));
            }
            archive.finish();
        }));
    }

    @Override
    public Optional<String> registryDigest(String imageId, ImageReference name) {
        return new EngineImages(engine)
                .inspect(imageId).stream()
                        .flatMap(image -> image.repoDigests().stream().sorted())
                        .map(ImageReference::parse)
                        .filter(pinned -> pinned.name().equals(name.name()))
                        .findFirst()
                        .map(ImageReference::digest);
    }

    @Override
    public void discard(Product product) {
        try {
            new EngineImages(engine).remove(product.id());
        } catch (ModusException e) {
            // The image has no name and does no harm, and `docker image prune` removes it.
        }
    }

    @Override
    public Optional<NativePush> nativePush() {
        EngineImages images = new EngineImages(engine);
        return Optional.of((product, tag, task, progress) -> {
            // The engine pushes by name, and another build may have moved the name since we set it.
            images.tag(product.id(), tag.toString());
            return images.push(tag, task, progress);
        });
    }
}
