package dev.modus.internal.publish;

import dev.modus.internal.image.oci.Descriptor;
import dev.modus.internal.image.oci.Index;
import dev.modus.internal.image.oci.MediaTypes;
import dev.modus.internal.image.oci.StoredManifest;
import dev.modus.plan.Image;
import java.util.List;
import java.util.stream.Stream;

/**
 * An answer whose content can be read.
 *
 * @param tagged the place among the manifests of the one that gets the tags where an index cannot
 * @param manifests one for each of its platforms, each stating its platform
 * @param attestations the manifests that hold the attestations of those, if any
 * @param indexed whether its tags name an index, as they do whenever attestations or several platforms were asked for
 */
record ExportedAnswer(
        Image image, int tagged, List<StoredManifest> manifests, List<StoredManifest> attestations, boolean indexed) {
    List<String> tags() {
        return image.tags();
    }

    /** The manifests of the images, then those of the attestations. */
    List<StoredManifest> allManifests() {
        return Stream.concat(manifests.stream(), attestations.stream()).toList();
    }

    Index index() {
        return new Index(allManifests().stream().map(StoredManifest::descriptor).toList());
    }

    /** Returns the index or the single manifest that its tags name. */
    Descriptor top() {
        return indexed
                ? Descriptor.of(MediaTypes.INDEX, index().bytes())
                : manifests.get(0).descriptor();
    }
}
