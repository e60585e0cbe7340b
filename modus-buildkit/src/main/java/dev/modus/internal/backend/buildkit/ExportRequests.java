package dev.modus.internal.backend.buildkit;

import dev.modus.build.BuildRequest;
import dev.modus.build.CacheLocation;
import dev.modus.internal.backend.buildkit.wire.Common.Plugin;
import dev.modus.internal.backend.buildkit.wire.Jobs.CacheExports;
import dev.modus.internal.backend.buildkit.wire.Jobs.JobRequest;
import dev.modus.plan.ImageReference;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Words the requests for jobs that export one image. Every way gives the same manifest. */
final class ExportRequests {
    /** The id under which the engine looks for the layout that {@link #toLayout} fills. */
    static final String LAYOUT_ID = "export";

    private final JobRequest template;
    private final WorkerInfo.Store store;
    private final @Nullable Instant epoch;
    private final boolean inlineCache;

    /** Exports that date every new file no later than {@code epoch}, if there is one. */
    ExportRequests(JobRequest template, WorkerInfo.Store store, BuildRequest request, @Nullable Instant epoch) {
        this.template = template;
        this.store = store;
        this.epoch = epoch;
        this.inlineCache = request.cacheTo().stream().anyMatch(cache -> cache.type() == CacheLocation.Type.INLINE);
    }

    JobRequest toStore(List<String> tags) {
        // `moby` always unpacks, which cannot be combined with rewriting timestamps; Docker then unpacks on first use.
        boolean moby = store == WorkerInfo.Store.DOCKER_CLASSIC
                || (store == WorkerInfo.Store.DOCKER_CONTAINERD && epoch == null);
        Plugin.Builder exporter = moby ? exporter("moby") : imageExporter();
        List<String> names = new ArrayList<>();
        for (String tag : tags) {
            names.add(ImageReference.parse(tag).toString());
        }
        if (!names.isEmpty()) {
            exporter.putAttributes("name", String.join(",", names));
        } else if (store == WorkerInfo.Store.DOCKER_CONTAINERD) {
            exporter.putAttributes("dangling-name-prefix", "moby-dangling");
        }
        return request(exporter);
    }

    JobRequest toRegistry(ImageReference tag) {
        return request(imageExporter().putAttributes("name", tag.toString()).putAttributes("push", "true"));
    }

    JobRequest toLayout() {
        return request(exporter("oci").putAttributes("tar", "false"));
    }

    private Plugin.Builder imageExporter() {
        return exporter("image").putAttributes("unpack", "false");
    }

    private Plugin.Builder exporter(String type) {
        Plugin.Builder exporter = Plugin.newBuilder().setType(type);
        if (store != WorkerInfo.Store.DOCKER_CLASSIC) {
            // The default differs by exporter and by version.
            exporter.putAttributes("oci-mediatypes", "true");
        }
        if (epoch != null) {
            exporter.putAttributes("source-date-epoch", Long.toString(epoch.getEpochSecond()))
                    .putAttributes("rewrite-timestamp", "true");
        }
        return exporter;
    }

    private JobRequest request(Plugin.Builder exporter) {
        JobRequest.Builder request = template.toBuilder()
                .addExporters(exporter)
                .setOnlyExporter(exporter.getType())
                .putAllOnlyExporterAttributes(exporter.getAttributesMap());
        if (inlineCache) {
            request.setCache(
                    CacheExports.newBuilder().addExports(Plugin.newBuilder().setType("inline")));
        }
        return request.build();
    }
}
