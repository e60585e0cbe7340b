package dev.modus.internal.changed;

import dev.modus.build.ProgressListener;
import dev.modus.internal.backend.stepwise.embedded.EmbeddedBackend;
import dev.modus.internal.image.oci.BlobSource;
import dev.modus.internal.image.oci.Descriptor;
import dev.modus.internal.image.oci.Digest;
import dev.modus.internal.image.oci.Index;
import dev.modus.internal.image.oci.Manifest;
import dev.modus.internal.image.oci.MediaTypes;
import dev.modus.internal.image.oci.OciLayout;
import dev.modus.internal.image.oci.StoredManifest;
import dev.modus.plan.ImageReference;
import dev.modus.plan.Platform;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The store of the embedded builder. */
public final class EmbeddedStore implements ImageStore {
    private final EmbeddedBackend backend;
    private final OciLayout layout;
    private @Nullable Map<String, Descriptor> tags;

    public EmbeddedStore(EmbeddedBackend backend) {
        this.backend = backend;
        this.layout = backend.layout();
    }

    @Override
    public String description() {
        return "the store " + layout.root();
    }

    @Override
    public Optional<TaggedImage> find(String tag) {
        return Optional.ofNullable(tags().get(ImageReference.parse(tag).toString()))
                .filter(this::isWhole)
                .map(document -> StoredLabels.of(tag, new StoredManifest(document, layout)));
    }

    /** The index of the layout is read once, however many tags are looked up. */
    private synchronized Map<String, Descriptor> tags() {
        if (tags == null) {
            tags = layout.byFullName();
        }
        return tags;
    }

    /** A base's layer may be absent, as long as the store knows where to fetch it. */
    private boolean isWhole(Descriptor document) {
        if (!layout.has(document)) {
            return false;
        } else if (MediaTypes.isIndex(document.mediaType())) {
            return Index.parse(layout.read(document), document.toString()).manifests().stream()
                    .allMatch(this::isWhole);
        }
        BlobSource blobs = backend.blobs(ProgressListener.SILENT);
        Manifest manifest = new StoredManifest(document, layout).manifest();
        return layout.has(manifest.config())
                && manifest.layers().stream()
                        .allMatch(layer ->
                                layout.has(layer) || blobs.origin(layer).isPresent());
    }

    @Override
    public void tag(TaggedImage image, String tag, ProgressListener progress) {
        layout.tag(Map.of(tag, describe(image)));
    }

    @Override
    public void untag(String tag) {
        layout.untag(ImageReference.parse(tag));
    }

    @Override
    public List<StoredManifest> read(List<TaggedImage> images, ProgressListener progress) {
        BlobSource blobs = backend.blobs(progress);
        return images.stream()
                .map(image -> new StoredManifest(describe(image), blobs))
                .toList();
    }

    private Descriptor describe(TaggedImage image) {
        return layout.describe(Digest.parse(image.digest()));
    }

    /** The builder looks the base up as a build does, and keeps what it finds, so the build gets the same. */
    @Override
    public Optional<LocalBase> base(ImageReference name, Platform platform) {
        return Optional.of(new LocalBase(backend.baseDigest(name, platform), Use.ALWAYS));
    }
}
