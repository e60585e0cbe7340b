package dev.modus.internal.changed;

import dev.modus.build.BuildRequest;
import dev.modus.internal.backend.Backend;
import dev.modus.internal.backend.stepwise.embedded.EmbeddedBackend;
import dev.modus.internal.files.usage.UserDirectories;
import dev.modus.internal.fingerprint.Fingerprints;
import dev.modus.internal.fingerprint.LocalFiles;
import dev.modus.internal.image.oci.TempLayout;
import dev.modus.internal.transport.engine.Engine;
import dev.modus.plan.Plan;
import dev.modus.source.Diagnostic;
import dev.modus.source.ModusException;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Where a request's images would go and where its bases would come from, found out without BuildKit. */
public final class BuildSite implements AutoCloseable {
    private final BuildRequest request;
    private final @Nullable Engine engine;
    private final Map<String, String> environment;
    private final TempLayout tempLayout;
    private final @Nullable Backend backend;
    private final @Nullable ImageStore store;
    private final @Nullable RegistryDestination registry;
    private final OriginLookup origins;

    /**
     * Prepares the lookups, and asks nothing yet.
     *
     * @param backend the one whose store the build would use; null if there is none, as with a standalone buildkitd
     * @param engine the Docker engine that holds that store, if one does
     * @param toPush false if the registry is only to be read, even though the request pushes
     */
    public BuildSite(
            BuildRequest request,
            @Nullable Backend backend,
            @Nullable Engine engine,
            Map<String, String> environment,
            boolean toPush) {
        this.request = request;
        this.engine = engine;
        this.environment = environment;
        this.tempLayout = new TempLayout(environment);
        this.backend = backend;
        this.store = openStore();
        this.registry = request.push() ? new RegistryDestination(environment, toPush) : null;
        this.origins = new OriginLookup(request.push() || request.pull() ? null : store, engine, environment);
    }

    /** Computes the fingerprints from the files as they are now. */
    public Fingerprints fingerprints() throws InterruptedException {
        return fingerprints(new LocalFiles(request, UserDirectories.cache(environment)));
    }

    /** As {@link #fingerprints()}, but quicker, since the steps need not list their files. */
    Fingerprints digests() throws InterruptedException {
        return fingerprints(new LocalFiles(request, UserDirectories.cache(environment)).withoutItems());
    }

    private Fingerprints fingerprints(LocalFiles files) throws InterruptedException {
        origins.forgetUnpinned();
        try (files) {
            return Fingerprints.of(request, origins, files);
        }
    }

    /**
     * Returns the registry if the request pushes, and otherwise the builder's store.
     *
     * @throws ModusException if the builder has no store
     */
    public Destination destination() {
        if (registry != null) {
            return registry;
        } else if (store != null) {
            return store;
        }
        throw new ModusException(Diagnostic.error(null, "a standalone BuildKit daemon keeps no images to compare with")
                .withHelp("compare with the registry: `build --changed --push`, or `status --registry`"));
    }

    /** Returns the builder's store as it is now; null if it has none. */
    @Nullable
    ImageStore openStore() {
        if (engine != null) {
            return new EngineStore(engine, tempLayout);
        }
        return backend instanceof EmbeddedBackend embedded ? new EmbeddedStore(embedded) : null;
    }

    Plan pin(Plan plan) {
        return origins.pin(plan, request.contexts());
    }

    /** Asks now what {@link #idOf} will need, which takes an engine some time. */
    void prepareIds() {
        if (registry != null && engine != null) {
            boolean unused = engine.usesContainerdStore();
        }
    }

    /** Returns the id that the builder gives an image of the destination. The classic store goes by the config. */
    String idOf(TaggedImage image) {
        return registry != null && backend != null && engine != null && !engine.usesContainerdStore()
                ? registry.configDigest(image, backend.platform())
                : image.digest();
    }

    @Override
    public void close() {
        origins.close();
        if (registry != null) {
            registry.close();
        }
        tempLayout.close();
    }
}
