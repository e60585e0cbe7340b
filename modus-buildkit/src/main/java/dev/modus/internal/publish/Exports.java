package dev.modus.internal.publish;

import dev.modus.build.BuildRequest;
import dev.modus.build.ProgressListener;
import dev.modus.internal.backend.Batch;
import dev.modus.internal.backend.Product;
import dev.modus.internal.concurrent.Parallel;
import dev.modus.internal.files.layer.ParallelGzip;
import dev.modus.internal.image.oci.Attestation;
import dev.modus.internal.image.oci.AttestationManifest;
import dev.modus.internal.image.oci.Descriptor;
import dev.modus.internal.image.oci.Manifest;
import dev.modus.internal.image.oci.MediaTypes;
import dev.modus.internal.image.oci.OciLayout;
import dev.modus.internal.image.oci.StoredManifest;
import dev.modus.internal.image.oci.TempLayout;
import dev.modus.internal.util.Text;
import dev.modus.plan.Platform;
import dev.modus.source.Diagnostic;
import dev.modus.source.ModusException;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiFunction;
import java.util.stream.IntStream;

/** Exports answers from their backend. Each is exported at most once, however many outputs need it. */
final class Exports {
    private final Batch batch;
    private final TempLayout tempLayout;
    private final boolean indexed;
    private final boolean explicitPlatforms;
    private final ProgressListener progress;
    private final Map<String, ExportedAnswer> byLiteral = new HashMap<>();
    private final Map<String, Descriptor> compressed = new ConcurrentHashMap<>();
    private final Map<String, StoredManifest> attestations = new ConcurrentHashMap<>();

    Exports(Batch batch, TempLayout tempLayout, BuildRequest request, ProgressListener progress) {
        this.batch = batch;
        this.tempLayout = tempLayout;
        this.indexed = request.plans().size() > 1 || request.attests();
        this.explicitPlatforms = request.explicitPlatforms();
        this.progress = progress;
    }

    /** Returns the answers as the backend holds them, and with the annotations that it could not keep. */
    List<ExportedAnswer> asBuilt(List<BuiltAnswer> answers) throws InterruptedException {
        List<ExportedAnswer> whole = new ArrayList<>();
        for (ExportedAnswer exported : asStored(answers)) {
            whole.add(changed(answers.get(whole.size()), exported, this::annotated));
        }
        return whole;
    }

    private StoredManifest annotated(Product product, StoredManifest image) {
        if (product.missingAnnotations().isEmpty()) {
            return image;
        }
        Manifest manifest = image.manifest();
        Map<String, String> annotations = new TreeMap<>(manifest.annotations());
        annotations.putAll(product.missingAnnotations());
        OciLayout layout = tempLayout.layout();
        return new StoredManifest(
                layout.put(
                        MediaTypes.MANIFEST, new Manifest(manifest.config(), manifest.layers(), annotations).bytes()),
                layout);
    }

    private ExportedAnswer changed(
            BuiltAnswer answer, ExportedAnswer exported, BiFunction<Product, StoredManifest, StoredManifest> change) {
        List<StoredManifest> manifests = new ArrayList<>();
        for (int i = 0; i < exported.manifests().size(); i++) {
            Product product = answer.products().get(i);
            manifests.add(withPlatformOnly(
                    product, change.apply(product, exported.manifests().get(i))));
        }
        return attested(answer, manifests);
    }

    /** An attestation names its image by the digest of the manifest, so each form of that manifest gets its own. */
    private ExportedAnswer attested(BuiltAnswer answer, List<StoredManifest> manifests) {
        List<StoredManifest> attached = new ArrayList<>();
        for (int i = 0; i < manifests.size(); i++) {
            Product product = answer.products().get(i);
            Descriptor image = manifests.get(i).descriptor();
            List<Attestation> claims = batch.attestations(product);
            if (!claims.isEmpty()) {
                attached.add(attestations.computeIfAbsent(
                        product.target().key() + " " + image,
                        first -> AttestationManifest.write(
                                claims, image, answer.image().tags(), tempLayout.layout())));
            }
        }
        return new ExportedAnswer(answer.image(), answer.tagged(), manifests, attached, indexed);
    }

    /** Whether the tags of each answer name an index. */
    boolean indexed() {
        return indexed;
    }

    /** Returns the answers exactly as the backend holds them. */
    List<ExportedAnswer> asStored(List<BuiltAnswer> answers) throws InterruptedException {
        List<BuiltAnswer> missing = answers.stream()
                .filter(answer -> !byLiteral.containsKey(answer.image().literal()))
                .toList();
        if (!missing.isEmpty()) {
            List<Product> products =
                    missing.stream().flatMap(each -> each.products().stream()).toList();
            Iterator<StoredManifest> manifests =
                    batch.export(products, tempLayout.layout(), progress).iterator();
            for (BuiltAnswer answer : missing) {
                List<StoredManifest> own = answer.products().stream()
                        .map(product -> withPlatformOnly(product, manifests.next()))
                        .toList();
                byLiteral.put(answer.image().literal(), attested(answer, own));
            }
        }
        return answers.stream()
                .map(answer -> byLiteral.get(answer.image().literal()))
                .toList();
    }

    /** Returns the answers with OCI's media types, and compresses the layers that an engine saved as plain tar. */
    List<ExportedAnswer> distributable(List<BuiltAnswer> answers) throws InterruptedException {
        List<ExportedAnswer> built = asBuilt(answers);
        return Parallel.map(
                IntStream.range(0, answers.size()).boxed().toList(),
                Runtime.getRuntime().availableProcessors(),
                i -> changed(answers.get(i), built.get(i), (product, image) -> converted(image)));
    }

    /** Returns an answer that was not built. One with attestations keeps its form, since they name its manifests by digest. */
    ExportedAnswer existing(ExistingAnswer answer, boolean distributable) {
        List<StoredManifest> attached = answer.attestations();
        List<StoredManifest> manifests = new ArrayList<>();
        int tagged = 0;
        for (StoredManifest image : answer.manifests()) {
            Platform platform = Objects.requireNonNull(image.descriptor().platform());
            tagged = platform.equals(Platform.host()) ? manifests.size() : tagged;
            StoredManifest form = distributable && attached.isEmpty() ? converted(image) : image;
            manifests.add(new StoredManifest(form.descriptor().withPlatform(platform), form.blobs()));
        }
        return new ExportedAnswer(answer.image(), tagged, manifests, attached, indexed);
    }

    /** Keeps only the platform on a descriptor. An annotation such as a date would change the index on each build. */
    private StoredManifest withPlatformOnly(Product product, StoredManifest manifest) {
        Descriptor given = manifest.descriptor();
        Descriptor bare = new Descriptor(given.mediaType(), given.digest(), given.size());
        Platform pinned =
                explicitPlatforms ? null : product.target().image().step().platform();
        return new StoredManifest(
                bare.withPlatform(
                        Objects.requireNonNullElse(pinned, product.target().platform())),
                manifest.blobs());
    }

    private StoredManifest converted(StoredManifest image) {
        if (!(image.blobs() instanceof OciLayout saved)) {
            return withOciTypes(image);
        }
        Manifest manifest = image.manifest();
        if (image.descriptor().mediaType().equals(MediaTypes.MANIFEST)
                && manifest.layers().stream().noneMatch(Exports::isPlain)) {
            return image;
        }
        // Built and skipped answers are saved to different layouts, and each needs the layers that they share.
        List<Descriptor> layers = manifest.layers().stream()
                .map(layer -> isPlain(layer)
                        ? compressed.computeIfAbsent(saved.root() + " " + layer, unused -> compress(layer, saved))
                        : layer)
                .toList();
        return new StoredManifest(
                saved.put(MediaTypes.MANIFEST, new Manifest(manifest.config(), layers, manifest.annotations()).bytes()),
                saved);
    }

    /** For an image of the embedded store or of a registry. Its layers are compressed already, and are fetched only if needed. */
    private StoredManifest withOciTypes(StoredManifest image) {
        if (image.descriptor().mediaType().equals(MediaTypes.MANIFEST)) {
            return image;
        }
        OciLayout layout = tempLayout.layout();
        return new StoredManifest(
                layout.put(MediaTypes.MANIFEST, image.manifest().bytes()),
                blob -> layout.has(blob) ? layout.file(blob) : image.blobs().file(blob));
    }

    private static boolean isPlain(Descriptor layer) {
        return MediaTypes.inOci(layer.mediaType()).equals(MediaTypes.LAYER);
    }

    private static Descriptor compress(Descriptor layer, OciLayout tempLayout) {
        try (InputStream plain = tempLayout.open(layer)) {
            return tempLayout.write(MediaTypes.LAYER_GZIP, out -> {
                try (ParallelGzip gzip = new ParallelGzip(out)) {
                    plain.transferTo(gzip);
                }
            });
        } catch (IOException e) {
            throw new ModusException(
                    Diagnostic.error(null, "cannot compress a layer in " + tempLayout.root() + ": " + Text.reason(e))
                            .withHelp(TempLayout.HELP),
                    e);
        }
    }
}
