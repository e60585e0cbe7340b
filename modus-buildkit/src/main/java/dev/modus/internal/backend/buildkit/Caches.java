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

/** Speaks of caches outside the engine. A cache folder is an OCI layout, the same as buildx writes and reads. */
final class Caches {
    private static final String TAG = "latest";

    private Caches() {}

    /** A cache that is not there yet is no error: a first build has none. */
    static List<CacheOptionsEntry> imports(
            List<CacheLocation> caches, ContentService blobs, ProgressListener progress) {
        List<CacheOptionsEntry> imports = new ArrayList<>();
        for (CacheLocation cache : caches) {
            if (cache.type() != CacheLocation.Type.LOCAL) {
                imports.add(inRegistry(cache).build());
                continue;
            }
            Descriptor manifest = folder(cache).tags().get(TAG);
            if (manifest == null) {
                progress.notice(Diagnostic.warning(
                        null, "building without the cache " + cache.target() + ": the folder holds none"));
            } else {
                imports.add(inFolder(cache, blobs, false)
                        .putAttrs("digest", manifest.digest().toString())
                        .build());
            }
        }
        return imports;
    }

    static CacheOptionsEntry exporter(CacheLocation cache, ContentService blobs) {
        CacheOptionsEntry.Builder entry =
                cache.type() == CacheLocation.Type.LOCAL ? inFolder(cache, blobs, true) : inRegistry(cache);
        return entry.putAttrs("mode", cache.allSteps() ? "max" : "min").build();
    }

    private static CacheOptionsEntry.Builder inRegistry(CacheLocation cache) {
        return CacheOptionsEntry.newBuilder()
                .setType("registry")
                .putAttrs("ref", ImageReference.parse(cache.target()).toString());
    }

    /** The engine never sees the path, which it would put in a header where only ASCII survives. */
    private static CacheOptionsEntry.Builder inFolder(CacheLocation cache, ContentService blobs, boolean writable) {
        String id = SolveJob.newId();
        blobs.offer("local:" + id, folder(cache), writable);
        return CacheOptionsEntry.newBuilder().setType("local").putAttrs(writable ? "dest" : "src", id);
    }

    private static OciLayout folder(CacheLocation cache) {
        return new OciLayout(HostNames.path(cache.target()));
    }

    /** Points a folder's index at the cache that was written, which is the client's part of an export. */
    static void commit(CacheLocation cache, Map<String, String> response) {
        String manifest = response.get("cache.manifest");
        if (cache.type() == CacheLocation.Type.LOCAL && manifest != null) {
            Descriptor written = Descriptor.parse(Json.parse(manifest.getBytes(UTF_8), "the engine's cache manifest"));
            folder(cache).tag(Map.of(TAG, written));
        }
    }
}
