package dev.modus.internal.backend.buildkit;

import dev.modus.build.BuildRequest;
import dev.modus.build.CacheLocation;
import dev.modus.internal.backend.buildkit.wire.Common.CacheOptionsEntry;
import dev.modus.internal.backend.buildkit.wire.ControlApi.CacheOptions;
import dev.modus.internal.backend.buildkit.wire.ControlApi.Exporter;
import dev.modus.internal.backend.buildkit.wire.ControlApi.SolveRequest;
import dev.modus.plan.ImageReference;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Builds the solve requests that export one image. Every destination gets the same manifest. */
final class ExportRequests {
    /** The id under which the engine looks for the layout that {@link #toLayout} fills. */
    static final String LAYOUT_ID = "export";

    private final SolveRequest template;
    private final WorkerInfo.Store store;
    private final @Nullable Instant epoch;
    private final boolean inlineCache;

    /** If {@code epoch} is set, no file in a new layer gets a later time. */
    ExportRequests(SolveRequest template, WorkerInfo.Store store, BuildRequest request, @Nullable Instant epoch) {
        this.template = template;
        this.store = store;
        this.epoch = epoch;
        this.inlineCache = request.cacheTo().stream().anyMatch(cache -> cache.type() == CacheLocation.Type.INLINE);
    }

    SolveRequest toStore(List<String> tags) {
        // The `moby` exporter always unpacks, which cannot be combined with rewriting timestamps. With an epoch we use
        // the `image` exporter, and Docker unpacks the image on first use.
        boolean moby = store == WorkerInfo.Store.DOCKER_CLASSIC
                || (store == WorkerInfo.Store.DOCKER_CONTAINERD && epoch == null);
        Exporter.Builder exporter = moby ? exporter("moby") : imageExporter();
        List<String> names = new ArrayList<>();
        for (String tag : tags) {
            names.add(ImageReference.parse(tag).toString());
        }
        if (!names.isEmpty()) {
            exporter.putAttrs("name", String.join(",", names));
        } else if (store == WorkerInfo.Store.DOCKER_CONTAINERD) {
            exporter.putAttrs("dangling-name-prefix", "moby-dangling");
        }
        return request(exporter);
    }

    SolveRequest toRegistry(ImageReference tag) {
        return request(imageExporter().putAttrs("name", tag.toString()).putAttrs("push", "true"));
    }

    SolveRequest toLayout() {
        return request(exporter("oci").putAttrs("tar", "false"));
    }

    private Exporter.Builder imageExporter() {
        return exporter("image").putAttrs("unpack", "false");
    }

    private Exporter.Builder exporter(String type) {
        Exporter.Builder exporter = Exporter.newBuilder().setType(type);
        if (store != WorkerInfo.Store.DOCKER_CLASSIC) {
            // The default differs by exporter and by version.
            exporter.putAttrs("oci-mediatypes", "true");
        }
        if (epoch != null) {
            exporter.putAttrs("source-date-epoch", Long.toString(epoch.getEpochSecond()))
                    .putAttrs("rewrite-timestamp", "true");
        }
        return exporter;
    }

    private SolveRequest request(Exporter.Builder exporter) {
        SolveRequest.Builder request = template.toBuilder()
                .addExporters(exporter)
                .setExporterDeprecated(exporter.getType())
                .putAllExporterAttrsDeprecated(exporter.getAttrsMap());
        if (inlineCache) {
            request.setCache(CacheOptions.newBuilder()
                    .addExports(CacheOptionsEntry.newBuilder().setType("inline")));
        }
        return request.build();
    }
}
