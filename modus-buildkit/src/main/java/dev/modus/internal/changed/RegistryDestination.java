package dev.modus.internal.changed;

import dev.modus.build.ProgressListener;
import dev.modus.internal.concurrent.Tasks;
import dev.modus.internal.image.oci.Descriptor;
import dev.modus.internal.image.oci.Index;
import dev.modus.internal.image.oci.MediaTypes;
import dev.modus.internal.image.oci.StoredManifest;
import dev.modus.internal.image.oci.TempLayout;
import dev.modus.internal.transport.registry.RegistryClient;
import dev.modus.plan.ImageReference;
import dev.modus.plan.Platform;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;

/** The registries that the tags name. A mirror is never asked, since a push does not go there. */
public final class RegistryDestination implements Destination, AutoCloseable {
    private final RegistryClient client;
    private final TempLayout tempLayout;
    private final boolean toPush;
    private final Map<String, RemoteImage> found = new ConcurrentHashMap<>();

    /** {@code toPush} asks for the right to push at once, without which some registries hide that a name is free. */
    public RegistryDestination(Map<String, String> environment, boolean toPush) {
        this.client = RegistryClient.withoutMirror(environment);
        this.tempLayout = new TempLayout(environment);
        this.toPush = toPush;
    }

    @Override
    public String description() {
        return "the registry";
    }

    @Override
    public Optional<TaggedImage> find(String tag) {
        ImageReference name = ImageReference.parse(tag);
        return client.find(name, toPush).map(document -> {
            RemoteImage image = new RemoteImage(client, name, document, tempLayout);
            found.put(tag, image);
            return StoredLabels.of(tag, image.top());
        });
    }

    /** Returns the digest of the config, which is the image's id in Docker's classic store. Of an index, that store gets the image for its own platform, or else the first. */
    String configDigest(TaggedImage image, Platform own) {
        StoredManifest document = top(image);
        if (MediaTypes.isIndex(document.descriptor().mediaType())) {
            List<Descriptor> images = Index.parse(document.bytes(), image.tag()).images();
            Descriptor chosen = images.stream()
                    .filter(each -> own.equals(each.platform()))
                    .findFirst()
                    .orElse(images.get(0));
            document = new StoredManifest(chosen, document.blobs());
        }
        return document.manifest().config().toString();
    }

    private StoredManifest top(TaggedImage image) {
        return Objects.requireNonNull(found.get(image.tag())).top();
    }

    @Override
    public void tag(TaggedImage image, String tag, ProgressListener progress) throws InterruptedException {
        ImageReference target = ImageReference.parse(tag);
        StoredManifest top = top(image);
        Tasks.run(progress, "push " + target, task -> {
            if (!ImageReference.parse(image.tag()).name().equals(target.name())) {
                copyContent(top, target);
            }
            client.pushDocument(
                    target, String.valueOf(target.tag()), top.descriptor().mediaType(), top.bytes());
            return target;
        });
    }

    /** Copies all that a manifest or an index points to. Within one registry the layers are only mounted. */
    private void copyContent(StoredManifest document, ImageReference target) throws InterruptedException {
        if (!MediaTypes.isIndex(document.descriptor().mediaType())) {
            for (Descriptor blob : document.manifest().blobs()) {
                client.pushBlob(target, blob, document.blobs(), bytes -> {});
            }
            return;
        }
        for (Descriptor entry :
                Index.parse(document.bytes(), document.descriptor().toString()).manifests()) {
            StoredManifest child = new StoredManifest(entry, document.blobs());
            copyContent(child, target);
            client.pushDocument(target, entry.toString(), entry.mediaType(), child.bytes());
        }
    }

    @Override
    public List<StoredManifest> read(List<TaggedImage> images, ProgressListener progress) {
        return images.stream().map(this::top).toList();
    }

    @Override
    public void close() {
        client.close();
        tempLayout.close();
    }
}
