package dev.modus.internal.backend.stepwise.docker;

import dev.modus.build.ProgressListener;
import dev.modus.internal.concurrent.KeyedLock;
import dev.modus.internal.image.oci.Digest;
import dev.modus.internal.transport.engine.ImageDetails;
import dev.modus.plan.ImageReference;
import dev.modus.plan.Platform;
import dev.modus.source.Diagnostic;
import dev.modus.source.ModusException;
import java.util.Locale;
import java.util.Optional;

/**
 * Pulls into the classic store, where a tag or an index's digest names the image of just one platform. Docker trusts
 * those names: after a pull for arm/v7, its BuildKit takes that image for arm64. So an image that is pulled for another
 * platform than the engine's gets a name of ours, and its own names go back to what they were.
 */
final class ClassicPulls {
    private static final String OWN_REPOSITORY = "localhost/modus-base";

    private final EngineClient docker;
    private final ImageMetadataStore metadataStore;
    // A pull by tag sets a digest too, so the pulls that move digests take turns in each repository.
    private final KeyedLock repositories = new KeyedLock();

    ClassicPulls(EngineClient docker, ImageMetadataStore metadataStore) {
        this.docker = docker;
        this.metadataStore = metadataStore;
    }

    /** Pulls an image and returns its id. The caller must not use the same name on another thread. */
    String pull(ImageReference name, Platform platform, ProgressListener progress) throws InterruptedException {
        boolean foreign = !platform.equals(docker.engine().platform());
        if (name.digest() != null) {
            ImageReference pinned = withDigest(name, name.digest());
            return repositories.holding(name.name(), () -> pullByDigest(pinned, platform, foreign, progress));
        } else if (foreign) {
            return repositories.holding(name.name(), () -> pullForeignTag(name, platform, progress));
        }
        docker.images().pull(name, platform, progress);
        return pulledId(name);
    }

    private String pullForeignTag(ImageReference name, Platform platform, ProgressListener progress)
            throws InterruptedException {
        Optional<String> before = idOf(name);
        Optional<String> digest = docker.images().pull(name, platform, progress);
        String id = pulledId(name);
        if (!before.equals(Optional.of(id))) {
            keep(id);
            before.ifPresentOrElse(old -> docker.images().tag(old, name.toString()), () -> release(name, id));
            digest.ifPresent(index -> release(withDigest(name, index), id));
        }
        return id;
    }

    private String pullByDigest(ImageReference name, Platform platform, boolean foreign, ProgressListener progress)
            throws InterruptedException {
        Optional<String> before = idOf(name);
        try {
            docker.images().pull(name, platform, progress);
        } catch (ModusException e) {
            if (before.isEmpty()
                    || !String.valueOf(e.getMessage()).toLowerCase(Locale.ROOT).contains("cannot overwrite digest")) {
                throw e;
            }
            setAside(name, before.get());
            docker.images().pull(name, platform, progress);
        }
        String id = pulledId(name);
        if (foreign && !before.equals(Optional.of(id))) {
            setAside(name, id);
            if (before.isPresent()) {
                // Only a pull can give an image a digest. It fetches no layer, because the engine has them all.
                Optional<ImageMetadata> old = metadataStore.of(before.get(), platform);
                docker.images().pull(name, old.orElseThrow().platform(), progress);
            }
        }
        return id;
    }

    private void setAside(ImageReference name, String id) {
        keep(id);
        release(name, id);
    }

    /** Gives an image our own name, without which the engine would delete it along with its last one. */
    private void keep(String id) {
        docker.images().tag(id, OWN_REPOSITORY + ":" + Digest.parse(id).hex());
    }

    private void release(ImageReference name, String id) {
        if (idOf(name).equals(Optional.of(id))) {
            docker.images().untag(name.toString());
        }
    }

    private String pulledId(ImageReference name) {
        return idOf(name)
                .orElseThrow(() -> new ModusException(
                        Diagnostic.error(null, "the engine no longer has " + name + ", which it has just pulled")));
    }

    private Optional<String> idOf(ImageReference name) {
        return docker.images().inspect(name.toString()).map(ImageDetails::id);
    }

    private static ImageReference withDigest(ImageReference name, String digest) {
        return new ImageReference(name.registry(), name.repository(), null, digest);
    }
}
