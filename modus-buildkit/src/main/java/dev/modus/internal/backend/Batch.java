package dev.modus.internal.backend;

import dev.modus.build.ProgressListener;
import dev.modus.build.StepFailure;
import dev.modus.build.Task;
import dev.modus.internal.image.oci.Index;
import dev.modus.internal.image.oci.OciLayout;
import dev.modus.internal.image.oci.StoredManifest;
import dev.modus.plan.ImageReference;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** What one backend made of one request, and the means to get it out. */
public interface Batch extends AutoCloseable {
    /** A push that the engine does itself, with its own mirrors, certificates and network. */
    interface NativePush {
        /**
         * Pushes a product under one of its tags, and reports the bytes as the task's.
         *
         * @return the digest of its manifest in the registry; empty if the engine cannot reach the registry
         */
        Optional<String> push(Product product, ImageReference tag, Task task, ProgressListener progress);
    }

    /** A store that can hold an index. */
    interface IndexStore {
        /** Moves each tag to an index of manifests that the store has. */
        void tag(Map<String, Index> indexes);
    }

    /** The targets that were built, in any order. */
    List<Product> products();

    List<StepFailure> failures();

    /**
     * The manifests of some products, in their order, each with a way to read its blobs.
     *
     * @param scratch an empty layout, removed after the build, for a backend whose store is not one
     */
    List<StoredManifest> export(List<Product> chosen, OciLayout scratch, ProgressListener progress)
            throws InterruptedException;

    /** Without one, products are exported and pushed from here. */
    default Optional<NativePush> nativePush() {
        return Optional.empty();
    }

    /** Without one, the tags of an answer with several platforms stay on one of them. */
    default Optional<IndexStore> indexStore() {
        return Optional.empty();
    }

    /** Lets go of whatever was held for exports. The images stay in the store. */
    @Override
    default void close() {}
}
