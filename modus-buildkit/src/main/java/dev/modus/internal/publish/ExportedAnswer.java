package dev.modus.internal.publish;

import dev.modus.internal.image.oci.Descriptor;
import dev.modus.internal.image.oci.Index;
import dev.modus.internal.image.oci.MediaTypes;
import dev.modus.internal.image.oci.StoredManifest;
import java.util.List;

/**
 * An answer whose content can be read.
 *
 * @param manifests one for each of its products, each stating its platform
 * @param indexed whether its tags name an index, as they do whenever several platforms were asked for
 */
record ExportedAnswer(BuiltAnswer answer, List<StoredManifest> manifests, boolean indexed) {
    List<String> tags() {
        return answer.image().tags();
    }

    Index index() {
        return new Index(manifests.stream().map(StoredManifest::descriptor).toList());
    }

    /** Returns the index or the single manifest that its tags name. */
    Descriptor top() {
        return indexed
                ? Descriptor.of(MediaTypes.INDEX, index().bytes())
                : manifests.get(0).descriptor();
    }
}
