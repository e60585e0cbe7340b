package dev.modus.internal.backend.stepwise.embedded;

import dev.modus.build.StoredImage;
import dev.modus.internal.image.config.ImageConfig;
import dev.modus.internal.image.oci.Descriptor;
import dev.modus.internal.image.oci.Index;
import dev.modus.internal.image.oci.Manifest;
import dev.modus.internal.image.oci.MediaTypes;
import dev.modus.internal.image.oci.OciLayout;
import dev.modus.internal.image.oci.StoredManifest;
import dev.modus.plan.Image;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Finds the images that Modus built among those that have a name in the store. */
final class StoreListing {
    private StoreListing() {}

    static List<StoredImage> of(OciLayout store) {
        Map<String, Descriptor> tags = store.tags();
        Map<String, List<String>> namesByDigest = new LinkedHashMap<>();
        tags.forEach((name, document) -> namesByDigest
                .computeIfAbsent(document.digest().toString(), unused -> new ArrayList<>())
                .add(name));
        List<StoredImage> images = new ArrayList<>();
        tags.values().forEach(document -> {
            List<String> names = namesByDigest.remove(document.digest().toString());
            List<Manifest> platforms = names == null ? List.of() : platforms(document, store);
            if (names != null && !platforms.isEmpty()) {
                String literal = ImageConfig.parse(store.read(platforms.get(0).config()), names.get(0))
                        .labels()
                        .get(Image.LITERAL_LABEL);
                if (literal != null) {
                    images.add(new StoredImage(literal, document.digest().toString(), names, size(platforms)));
                }
            }
        });
        return images;
    }

    private static List<Manifest> platforms(Descriptor document, OciLayout store) {
        List<Descriptor> manifests = MediaTypes.isIndex(document.mediaType())
                ? Index.parse(store.read(document), document.toString()).manifests()
                : List.of(document);
        return manifests.stream()
                .filter(store::has)
                .map(manifest -> new StoredManifest(manifest, store).manifest())
                .toList();
    }

    private static long size(List<Manifest> platforms) {
        return platforms.stream()
                .flatMap(manifest -> manifest.blobs().stream())
                .mapToLong(Descriptor::size)
                .sum();
    }
}
