package dev.modus.internal.backend.buildkit;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.modus.build.CacheLocation;
import dev.modus.build.ProgressListener;
import dev.modus.internal.backend.buildkit.session.ContentService;
import dev.modus.internal.backend.buildkit.wire.Common.CacheOptionsEntry;
import dev.modus.internal.files.context.HostNames;
import dev.modus.internal.image.oci.Descriptor;
import dev.modus.internal.image.oci.Json;
import dev.modus.internal.image.oci.OciLayout;
import dev.modus.plan.ImageReference;
import dev.modus.source.Diagnostic;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Describes external caches to the engine. A cache folder is an OCI layout, in the format that buildx uses. */
final class Caches {
    private static final String TAG = "latest";

    private Caches() {}

    /** The caches to import. A missing cache is only a warning, because a first build has none. */
    static List<CacheOptionsEntry> imports(
            List<CacheLocation> caches, ContentService blobs, ProgressListener progress) {
        List<CacheOptionsEntry> imports = new ArrayList<>();
        for (CacheLocation cache : caches) {
            if (cache.type() != CacheLocation.Type.LOCAL) {
                imports.add(registryEntry(cache).build());
                continue;
            }
            Descriptor manifest = folder(cache).tags().get(TAG);
            if (manifest == null) {
                progress.notice(Diagnostic.warning(
                        null, "building without the cache " + cache.target() + ": the folder holds none"));
            } else {
                imports.add(localEntry(cache, blobs, false)
                        .putAttrs("digest", manifest.digest().toString())
                        .build());
            }
        }
        return imports;
    }

    static CacheOptionsEntry exporter(CacheLocation cache, ContentService blobs) {
        CacheOptionsEntry.Builder entry =
                cache.type() == CacheLocation.Type.LOCAL ? localEntry(cache, blobs, true) : registryEntry(cache);
        return entry.putAttrs("mode", cache.allSteps() ? "max" : "min").build();
    }

    private static CacheOptionsEntry.Builder registryEntry(CacheLocation cache) {
        return CacheOptionsEntry.newBuilder()
                .setType("registry")
                .putAttrs("ref", ImageReference.parse(cache.target()).toString());
    }

    /** Gives the engine a random id in place of the path, because it sends that name back in an ASCII-only header. */
    private static CacheOptionsEntry.Builder localEntry(CacheLocation cache, ContentService blobs, boolean writable) {
        String id = SolveJob.newId();
        blobs.register("local:" + id, folder(cache), writable);
        return CacheOptionsEntry.newBuilder().setType("local").putAttrs(writable ? "dest" : "src", id);
    }

    private static OciLayout folder(CacheLocation cache) {
        return new OciLayout(HostNames.path(cache.target()));
    }

    /**
     * Tags the exported cache in the folder's index. The engine writes only the blobs and leaves this to the client.
     */
    static void commit(CacheLocation cache, Map<String, String> response) {
        String manifest = response.get("cache.manifest");
        if (cache.type() == CacheLocation.Type.LOCAL && manifest != null) {
            Descriptor written = Descriptor.parse(Json.parse(manifest.getBytes(UTF_8), "the engine's cache manifest"));
            folder(cache).tag(Map.of(TAG, written));
        }
    }
}
