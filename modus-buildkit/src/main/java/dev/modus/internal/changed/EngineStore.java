package dev.modus.internal.changed;

import dev.modus.build.ProgressListener;
import dev.modus.internal.backend.EngineBatch;
import dev.modus.internal.fingerprint.FingerprintLabel;
import dev.modus.internal.image.oci.AttestationManifest;
import dev.modus.internal.image.oci.Index;
import dev.modus.internal.image.oci.MediaTypes;
import dev.modus.internal.image.oci.StoredManifest;
import dev.modus.internal.image.oci.TempLayout;
import dev.modus.internal.step.BasePlatforms;
import dev.modus.internal.transport.engine.Engine;
import dev.modus.internal.transport.engine.EngineImages;
import dev.modus.internal.transport.engine.ImageDetails;
import dev.modus.plan.Image;
import dev.modus.plan.ImageReference;
import dev.modus.plan.Platform;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/** The image store of a Docker engine, which is asked through the Engine API alone. */
public final class EngineStore implements ImageStore {
    private final Engine engine;
    private final EngineImages images;
    private final TempLayout tempLayout;

    public EngineStore(Engine engine, TempLayout tempLayout) {
        this.engine = engine;
        this.images = new EngineImages(engine);
        this.tempLayout = tempLayout;
    }

    @Override
    public String description() {
        return "the engine at " + engine.address();
    }

    @Override
    public Optional<TaggedImage> find(String tag) {
        return inspect(ImageReference.parse(tag)).map(image -> {
            Optional<FingerprintLabel> label = StoredLabels.label(image.labels(), image.comment());
            if (label.isEmpty() && image.labels().containsKey(Image.FINGERPRINT_LABEL)) {
                // Podman's details do not hold the last comment.
                label = StoredLabels.label(image.labels(), images.lastComment(image.id()));
            }
            return new TaggedImage(tag, image.id(), label.stream().toList(), shape(image));
        });
    }

    private Optional<ImageDetails> inspect(ImageReference name) {
        return engine.showsDescriptors()
                ? images.inspectWithManifests(name.toString())
                : images.inspect(name.toString());
    }

    private boolean isInContainerd(ImageDetails image) {
        return engine.showsDescriptors() ? !image.mediaType().isEmpty() : engine.usesContainerdStore();
    }

    private TaggedImage.Shape shape(ImageDetails image) {
        if (!isInContainerd(image)) {
            return TaggedImage.Shape.ONLY_PLATFORM;
        } else if (!MediaTypes.isIndex(image.mediaType())) {
            return TaggedImage.Shape.IMAGE;
        } else if (image.isPartial()) {
            return TaggedImage.Shape.INCOMPLETE_INDEX;
        }
        return AttestationManifest.coversAll(new Index(image.manifests()))
                ? TaggedImage.Shape.PART_OF_ATTESTED_INDEX
                : TaggedImage.Shape.PART_OF_INDEX;
    }

    @Override
    public void tag(TaggedImage image, String tag, ProgressListener progress) {
        images.tag(image.digest(), tag);
    }

    @Override
    public void untag(String tag) {
        images.untag(ImageReference.parse(tag).toString());
    }

    @Override
    public List<StoredManifest> read(List<TaggedImage> chosen, ProgressListener progress) throws InterruptedException {
        List<String> ids = chosen.stream().map(TaggedImage::digest).toList();
        return EngineBatch.save(engine, ids, tempLayout.layout(), progress);
    }

    @Override
    public Optional<LocalBase> base(ImageReference name, Platform platform) {
        return inspect(name).map(image -> new LocalBase(digestOf(image, name), use(image, platform)));
    }

    /** On the containerd store the id is the digest. The classic store lists the digest of a pulled image apart. */
    private String digestOf(ImageDetails image, ImageReference name) {
        if (isInContainerd(image)) {
            return image.id();
        }
        return image.repoDigests().stream()
                .map(ImageReference::parse)
                .filter(known -> known.name().equals(name.name()))
                .map(known -> String.valueOf(known.digest()))
                .min(Comparator.naturalOrder())
                .orElse(image.id());
    }

    /** The containerd store shows one platform of an index, and may have the wanted one too. */
    private Use use(ImageDetails image, Platform wanted) {
        Platform local = image.platform();
        if (BasePlatforms.fits(local, wanted)) {
            return Use.ALWAYS;
        }
        return isInContainerd(image) || BasePlatforms.serving(wanted).contains(local) ? Use.MAYBE : Use.LAST_RESORT;
    }
}
