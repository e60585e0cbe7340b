package dev.modus.internal.backend.prune;

import dev.modus.internal.backend.stepwise.docker.EngineCache;
import dev.modus.internal.backend.stepwise.embedded.StoreUsage;
import dev.modus.internal.files.usage.CacheItem;
import dev.modus.internal.files.usage.CacheItem.Kind;
import dev.modus.internal.files.usage.UsageLog;
import dev.modus.internal.files.usage.UserDirectories;
import dev.modus.internal.image.oci.OciLayout;
import dev.modus.internal.image.oci.TempPath;
import dev.modus.internal.transport.engine.Engine;
import dev.modus.internal.util.Text;
import dev.modus.source.Diagnostic;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One run of {@code modus prune}. It decides everything before it removes anything. */
public final class Pruner {
    private record Candidate(CacheItem item, PruneArea area) {
        Instant lastUse() {
            return area.lastUse(item);
        }
    }

    private final Path data;
    private final Path cache;
    private final OciLayout store;
    private final PrunePolicy policy;
    private final Consumer<Diagnostic> messages;
    private final Instant start = Instant.now();
    private final List<TempPath> trash = new ArrayList<>();
    private final PruneResult result = new PruneResult(new ArrayList<>(), new ArrayList<>(), new ArrayList<>());

    public Pruner(Map<String, String> environment, PrunePolicy policy, Consumer<Diagnostic> messages) {
        this.data = UserDirectories.data(environment);
        this.cache = UserDirectories.cache(environment);
        this.store = new OciLayout(data.resolve("store"));
        this.policy = policy;
        this.messages = messages;
    }

    /** Prunes this machine's folders, and the cache of the Engine API builder if an engine is given. */
    public PruneResult prune(@Nullable Engine engine) throws IOException, InterruptedException {
        DiskInventory inData = new DiskInventory(data, messages, trash::add).ofData();
        // Both settings may name one folder, whose notes must then be listed once.
        boolean oneFolder = Files.exists(data) && Files.exists(cache) && Files.isSameFile(data, cache);
        DiskInventory inCache = new DiskInventory(cache, messages, trash::add).ofCache();
        inCache.items.removeIf(item -> oneFolder && item.kind() == Kind.NOTE);
        EngineCache inEngine = engine == null ? null : new EngineCache(engine);
        if (inEngine != null) {
            inCache.items.addAll(inEngine.items());
        }
        PruneArea dataArea = new PruneArea(inData.items, new UsageLog(data), start);
        PruneArea cacheArea = new PruneArea(inCache.items, new UsageLog(cache), start);

        // The tags are read last: a build whose lease was gone by now has set its own.
        Set<String> tagged = tagged(inData.items);
        List<Candidate> candidates = Stream.of(dataArea, cacheArea)
                .flatMap(area -> area.items.stream().map(item -> new Candidate(item, area)))
                .filter(candidate -> !tagged.contains(candidate.item().name()))
                .toList();
        Set<String> known = Stream.of(dataArea, cacheArea)
                .flatMap(area -> area.leases.keySet().stream())
                .map(TempPath::processOf)
                .collect(Collectors.toSet());
        Set<Kind> held = EnumSet.noneOf(Kind.class);
        if (hasUnknownWriter(inData, known) || hasUnknownWriter(inCache, known) || hasUntaggedWork(candidates)) {
            hold(
                    "the store, the downloads and the checkouts",
                    held,
                    Kind.BLOB,
                    Kind.NOTE,
                    Kind.DOWNLOAD,
                    Kind.CHECKOUT);
        }
        if (inEngine != null && !known.containsAll(inEngine.buildingProcesses())) {
            hold(
                    "the engine's cache and the checkouts",
                    held,
                    Kind.SNAPSHOT,
                    Kind.VOLUME,
                    Kind.DOWNLOAD,
                    Kind.CHECKOUT);
        }

        List<Candidate> chosen = choose(candidates, held);
        if (policy.dryRun()) {
            chosen.forEach(candidate -> result.removed().add(candidate.item()));
            return result;
        } else if (inEngine != null) {
            inEngine.removeAbandonedContainers();
        }
        remove(chosen);
        dataArea.removeStrayMarks();
        cacheArea.removeStrayMarks();
        return result;
    }

    /** The mark names of all that the store's tags may need. */
    private Set<String> tagged(List<CacheItem> items) {
        Set<String> names = new HashSet<>();
        if (Files.exists(store.indexFile()) || items.stream().anyMatch(item -> item.kind() == Kind.BLOB)) {
            TaggedBlobs.of(store).forEach(blob -> names.addAll(StoreUsage.markNames(blob)));
        } else {
            // The store may be on a disk that is not mounted. Only the notes say where its images' base layers are.
            items.stream().filter(item -> item.kind() == Kind.NOTE).forEach(note -> names.add(note.name()));
        }
        return names;
    }

    /** A process that writes without a lease marks nothing either, so there is no telling what it reads. */
    private static boolean hasUnknownWriter(DiskInventory inventory, Set<String> known) {
        return inventory.beingWritten.stream()
                .filter(file -> !known.contains(
                        TempPath.processOf(TempPath.suffixOf(file.getFileName().toString()))))
                .anyMatch(file -> Files.exists(file, LinkOption.NOFOLLOW_LINKS));
    }

    /** Whether a process without a lease has written blobs since the last tag was set, and so may still be at work. */
    private boolean hasUntaggedWork(List<Candidate> candidates) throws IOException {
        for (Candidate each : candidates) {
            if (each.item().kind() == Kind.BLOB && each.area().isRecentAndUnmarked(each.item())) {
                Instant lastTag = Files.getLastModifiedTime(store.indexFile()).toInstant();
                if (each.item().written().isAfter(lastTag)) {
                    return true;
                }
            }
        }
        return false;
    }

    private void hold(String what, Set<Kind> held, Kind... kinds) {
        held.addAll(List.of(kinds));
        messages.accept(Diagnostic.warning(null, what + " are left alone: a build that records no use may be running")
                .withNote("that is a build by an older Modus or by another user, or a tool such as skopeo")
                .withHelp("prune again when it has ended"));
    }

    private List<Candidate> choose(List<Candidate> candidates, Set<Kind> held) {
        List<Candidate> chosen = new ArrayList<>();
        long bytes = 0;
        for (Candidate each : candidates.stream()
                .sorted(Comparator.comparing(Candidate::lastUse).reversed())
                .toList()) {
            bytes += each.item().size();
            if (policy.removes(each.lastUse(), bytes, start)) {
                if (held.contains(each.item().kind()) || each.area().isInUse(each.item())) {
                    result.inUse().add(each.item());
                } else {
                    chosen.add(each);
                }
            }
        }
        return chosen;
    }

    /** An engine keeps a snapshot that has a child, so what it refuses is tried again while others still go. */
    private void remove(List<Candidate> chosen) throws InterruptedException {
        List<Candidate> left = chosen;
        for (int before = Integer.MAX_VALUE; left.size() < before; ) {
            before = left.size();
            List<Candidate> refused = new ArrayList<>();
            for (Candidate each : left) {
                if (Thread.interrupted()) {
                    throw new InterruptedException();
                } else if (!tryToRemove(each)) {
                    refused.add(each);
                }
            }
            left = refused;
        }
        left.forEach(each -> result.inUse().add(each.item()));
    }

    /** Returns false if the item is in use. */
    private boolean tryToRemove(Candidate each) {
        try {
            if (!each.area().remove(each.item())) {
                return false;
            }
            result.removed().add(each.item());
        } catch (NoSuchFileException e) {
            // Another prune has removed it.
        } catch (IOException e) {
            result.faults()
                    .add(Diagnostic.error(null, "cannot remove " + each.item().name() + ": " + Text.reason(e)));
        } finally {
            trash.forEach(TempPath::close);
            trash.clear();
        }
        return true;
    }
}
