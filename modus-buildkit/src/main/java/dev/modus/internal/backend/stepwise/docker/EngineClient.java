package dev.modus.internal.backend.stepwise.docker;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.github.dockerjava.api.DockerClient;
import com.github.dockerjava.api.exception.DockerException;
import dev.modus.internal.files.layer.FlatImage;
import dev.modus.internal.image.oci.Descriptor;
import dev.modus.internal.image.oci.Json;
import dev.modus.internal.image.oci.OciLayout;
import dev.modus.internal.image.oci.StoredManifest;
import dev.modus.internal.image.oci.TempLayout;
import dev.modus.internal.transport.engine.DockerClients;
import dev.modus.internal.transport.engine.Engine;
import dev.modus.internal.transport.engine.EngineContainers;
import dev.modus.internal.transport.engine.EngineImages;
import dev.modus.source.ModusException;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.Function;

/**
 * One build's access to an engine, with a temporary layout for what it downloads. Images, and starting, stopping and
 * removing containers, go through {@link EngineImages} and {@link EngineContainers}. docker-java is used only to
 * create, list and commit build containers and to run commands in them.
 */
final class EngineClient implements AutoCloseable {
    private final Engine engine;
    private final DockerClient client;
    private final EngineImages images;
    private final TempLayout tempLayout;

    EngineClient(Engine engine) {
        this.engine = engine;
        this.client = DockerClients.of(engine);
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

    /** Makes a request through docker-java, and reports a failure as "cannot {@code purpose}". */
    <R> R call(String purpose, Function<DockerClient, R> request) {
        try {
            return request.apply(client);
        } catch (RuntimeException e) {
            throw fault(purpose, e);
        }
    }

    /** Runs requests that an interrupt must not cut short, because we could not tell how far the engine had got. */
    static void uninterruptibly(Runnable requests) {
        try {
            CompletableFuture.runAsync(requests, task -> new Thread(task).start())
                    .join();
        } catch (CompletionException e) {
            throw e.getCause() instanceof RuntimeException cause ? cause : e;
        }
    }

    /** Downloads all layers of a snapshot into the temporary layout. */
    FlatImage saveLayers(Snapshot snapshot) {
        OciLayout layout = tempLayout.layout();
        // The classic store refuses to save an image with no layers.
        List<Descriptor> saved = snapshot.diffIds().isEmpty() ? List.of() : images.save(List.of(snapshot.id()), layout);
        List<Descriptor> layers = saved.isEmpty()
                ? List.of()
                : new StoredManifest(saved.get(0), layout).manifest().layers();
        return new FlatImage(layers, layout, layout.root());
    }

    RuntimeException fault(String purpose, RuntimeException thrown) {
        if (thrown instanceof DockerException refusal) {
            return engine.fault(purpose, new IOException(messageOf(refusal), refusal));
        }
        return thrown.getCause() instanceof IOException cause && !(thrown instanceof ModusException)
                ? engine.fault(purpose, cause)
                : thrown;
    }

    /** Extracts the engine's message. docker-java gives the status followed by the engine's JSON. */
    private static String messageOf(DockerException refusal) {
        String text = String.valueOf(refusal.getMessage());
        try {
            byte[] json = text.substring(Math.max(0, text.indexOf('{'))).getBytes(UTF_8);
            return Json.parse(json, "the error").path("message").asText(text);
        } catch (ModusException e) {
            return text.strip();
        }
    }

    @Override
    public void close() {
        tempLayout.close();
    }
}
