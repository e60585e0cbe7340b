package dev.modus.internal.changed;

import dev.modus.build.ProgressListener;
import dev.modus.internal.image.oci.StoredManifest;
import java.util.List;
import java.util.Optional;

/** The place where a build's tags go: the registries, an engine or the embedded store. Several threads may use it. */
public interface Destination {
    /** Names it in messages, as in "the registry". */
    String description();

    /**
     * Looks a tag up.
     *
     * @throws ModusException if the destination cannot be asked
     */
    Optional<TaggedImage> find(String tag);

    /** Gives an image that was found here one more tag. */
    void tag(TaggedImage image, String tag, ProgressListener progress) throws InterruptedException;

    /** Returns the manifest or index of each image, in their order, with a source for all that it points to. */
    List<StoredManifest> read(List<TaggedImage> images, ProgressListener progress) throws InterruptedException;
}
