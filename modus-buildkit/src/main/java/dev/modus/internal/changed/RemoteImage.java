package dev.modus.internal.changed;

import dev.modus.internal.image.oci.BlobSource;
import dev.modus.internal.image.oci.Descriptor;
import dev.modus.internal.image.oci.Json;
import dev.modus.internal.image.oci.MediaTypes;
import dev.modus.internal.image.oci.OciLayout;
import dev.modus.internal.image.oci.StoredManifest;
import dev.modus.internal.image.oci.TempLayout;
import dev.modus.internal.transport.registry.RegistryClient;
import dev.modus.plan.ImageReference;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;

/** An image in a registry. Its manifests and configs are kept in memory, and a layer is fetched when it is needed. */
final class RemoteImage implements BlobSource {
    private final RegistryClient client;
    private final ImageReference name;
    private final TempLayout tempLayout;
    private final Descriptor top;
    private final Map<String, byte[]> small = new ConcurrentHashMap<>();

    RemoteImage(RegistryClient client, ImageReference name, byte[] document, TempLayout tempLayout) {
        this.client = client;
        this.name = name;
        this.tempLayout = tempLayout;
        this.top = Descriptor.of(MediaTypes.of(Json.parse(document, "the manifest of " + name)), document);
        small.put(top.toString(), document);
    }

    StoredManifest top() {
        return new StoredManifest(top, this);
    }

    @Override
    public byte[] read(Descriptor blob) {
        return small.computeIfAbsent(blob.toString(), unused -> client.read(name, blob));
    }

    @Override
    public Path file(Descriptor blob) {
        OciLayout layout = tempLayout.layout();
        if (MediaTypes.DOCUMENTS.contains(blob.mediaType())) {
            layout.put(blob.mediaType(), read(blob));
        } else {
            client.fetch(name, blob, layout, bytes -> {});
        }
        return layout.file(blob);
    }

    @Override
    public Optional<ImageReference> origin(Descriptor blob) {
        return Optional.of(name);
    }
}
