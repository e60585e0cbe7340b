package dev.modus.internal.backend.stepwise.docker;

import dev.modus.internal.files.layer.FlatImage;
import dev.modus.internal.image.oci.Descriptor;
import dev.modus.internal.image.oci.OciLayout;
import dev.modus.internal.image.oci.StoredManifest;
import dev.modus.internal.image.oci.TempLayout;
import dev.modus.internal.transport.engine.Engine;
import dev.modus.internal.transport.engine.EngineContainers;
import dev.modus.internal.transport.engine.EngineImages;
import dev.modus.source.ModusException;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;

/** One build's access to an engine, with a temporary layout for what it downloads. */
final class EngineClient implements AutoCloseable {
    private final Engine engine;

    private final EngineImages images;
    private final TempLayout tempLayout;

    EngineClient(Engine engine) {
        this.engine = engine;

        this.images = new EngineImages(engine);
        this.tempLayout = new TempLayout(engine.environment());
    }

    Engine engine() {
        return engine;
    }

    EngineImages images() {
        return images;
    }

    EngineContainers containers() {
        return new EngineContainers(engine);
    }

    TempLayout tempLayout() {
        return tempLayout;
    }

    /** Runs requests that an interrupt must not cut short, because we could not tell how far the engine had got. */
    static void uninterruptibly(Runnable requests) {
        try {
            CompletableFuture.runAsync(requests, task -> new Thread(task, "modus-request").start())
                    .join();
        } catch (CompletionException e) {
            throw e.getCause() instanceof RuntimeException cause ? cause : e;
        }
    }

    /** Removes an image that has served its purpose, if it can, even after an interrupt. */
    void discardImage(String id) {
        try {
            uninterruptibly(() -> images.remove(id));
        } catch (ModusException e) {
            // The image has no name and no key, so `docker image prune` removes it.
        }
    }

    /** Downloads all layers of a snapshot into the temporary layout. */
    FlatImage saveLayers(Snapshot snapshot) {
        OciLayout layout = tempLayout.layout();
        // The classic store refuses to save an image with no layers.
        return new FlatImage(snapshot.diffIds().isEmpty() ? List.of() : layers(snapshot.id()), layout, layout.root());
    }

    private List<Descriptor> layers(String id) {
        OciLayout layout = tempLayout.layout();
        return new StoredManifest(images.save(List.of(id), layout).get(0), layout)
                .manifest()
                .layers();
    }

    @Override
    public void close() {
        tempLayout.close();
    }
}
