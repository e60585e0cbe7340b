package dev.modus.internal.backend;

import dev.modus.build.ProgressListener;
import dev.modus.build.StepFailure;
import dev.modus.build.Task;
import dev.modus.internal.image.oci.Attestation;
import dev.modus.internal.image.oci.Index;
import dev.modus.internal.image.oci.OciLayout;
import dev.modus.internal.image.oci.StoredManifest;
import dev.modus.plan.ImageReference;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The images and failures that one backend produced for one request, with the means to export the images. */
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
        /** Moves each tag to an index. The store has the manifests of the images already, and gets the attestations now. */
        void tag(Map<String, Index> indexes, List<StoredManifest> attestations);
    }

    /** The batch of a request that had nothing to build. */
    Batch EMPTY = new Batch() {
        @Override
        public List<Product> products() {
            return List.of();
        }

        @Override
        public List<StepFailure> failures() {
            return List.of();
        }

        @Override
        public List<StoredManifest> export(List<Product> chosen, OciLayout tempLayout, ProgressListener progress) {
            return List.of();
        }
    };

    /** The targets that were built, in any order. */
    List<Product> products();

    List<StepFailure> failures();

    /**
     * Returns the manifests of the chosen products, in the same order, each with a source for its blobs.
     *
     * @param tempLayout an empty layout, removed after the build, for a backend whose store is not one
     */
    List<StoredManifest> export(List<Product> chosen, OciLayout tempLayout, ProgressListener progress)
            throws InterruptedException;

    /** Returns the engine's own push, if it has one. Otherwise Modus exports the products and pushes them itself. */
    default Optional<NativePush> nativePush() {
        return Optional.empty();
    }

    /** Returns the store, if it can hold indexes. Otherwise a multi-platform answer's tags name just one platform. */
    default Optional<IndexStore> indexStore() {
        return Optional.empty();
    }

    /** Returns what is to be attached to a product. */
    default List<Attestation> attestations(Product product) {
        return List.of();
    }

    /** Returns the digest that an image of Docker's classic store has in the repository of a name, if that is known. */
    default Optional<String> registryDigest(String imageId, ImageReference name) {
        return Optional.empty();
    }

    /** Removes a product that has no tag from the store, where a user would otherwise see it. */
    default void discard(Product product) {}

    /** Frees whatever was kept for exports. The images stay in the store. */
    @Override
    default void close() {}
}
