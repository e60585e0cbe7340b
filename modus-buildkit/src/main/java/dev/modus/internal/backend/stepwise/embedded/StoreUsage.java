package dev.modus.internal.backend.stepwise.embedded;

import dev.modus.build.BuildRequest;
import dev.modus.internal.files.layer.DiskCache;
import dev.modus.internal.files.usage.CacheItem.Kind;
import dev.modus.internal.files.usage.UsageLog;
import dev.modus.internal.image.oci.Digest;
import dev.modus.internal.image.oci.TempPath;
import dev.modus.plan.Download;
import dev.modus.plan.Git;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** Keeps a prune away from what one embedded builder uses, from its first use of the store until it is closed. */
public final class StoreUsage implements AutoCloseable {
    private final UsageLog store;
    private final UsageLog cache;
    private final Set<String> marked = ConcurrentHashMap.newKeySet();
    private volatile boolean recording;
    private @Nullable TempPath storeLease;
    private @Nullable TempPath cacheLease;

    StoreUsage(Path data, Path cache) {
        this.store = new UsageLog(data);
        this.cache = new UsageLog(cache);
    }

    /** What must stay for a blob: itself, and the note that says where to fetch it if it is a base's layer. */
    public static List<String> markNames(Digest blob) {
        return List.of(blobName(blob), originName(blob));
    }

    /** Marks blobs from now on. Until then nothing is written, so that listing the images leaves no trace. */
    void record() {
        recording = true;
    }

    synchronized void begin(BuildRequest request) {
        record();
        leaseStore();
        if (cacheLease == null
                && request.plans().stream()
                        .flatMap(plan -> plan.steps().stream())
                        .anyMatch(step -> step.action() instanceof Download || step.action() instanceof Git)) {
            cacheLease = cache.lease();
        }
        marked.clear();
    }

    private synchronized void leaseStore() {
        if (storeLease == null) {
            storeLease = store.lease();
        }
    }

    void useBlob(Digest blob) {
        mark(blobName(blob));
    }

    /** Marks a base's layer, which an image can need without ever reading it. */
    void useBaseLayer(Digest layer) {
        markNames(layer).forEach(this::mark);
    }

    private void mark(String name) {
        // The name is added last, so that no other thread goes on before the mark is there.
        if (recording && !marked.contains(name)) {
            leaseStore();
            store.mark(name);
            marked.add(name);
        }
    }

    private static String blobName(Digest blob) {
        return Kind.BLOB.markName(blob.toString());
    }

    private static String originName(Digest blob) {
        return Kind.NOTE.markName(DiskCache.fileName(EmbeddedBases.originKey(blob)));
    }

    @Override
    public synchronized void close() {
        if (storeLease != null) {
            storeLease.close();
        }
        if (cacheLease != null) {
            cacheLease.close();
        }
    }
}
