package dev.modus.internal.backend.stepwise.docker;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import dev.modus.internal.files.usage.CacheItem;
import dev.modus.internal.files.usage.CacheItem.Kind;
import dev.modus.internal.files.usage.UsageLog;
import dev.modus.internal.files.usage.UserDirectories;
import dev.modus.internal.image.oci.Json;
import dev.modus.internal.image.oci.TempPath;
import dev.modus.internal.transport.engine.Engine;
import dev.modus.internal.transport.engine.EngineContainers;
import dev.modus.internal.transport.net.HttpResponse;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** The snapshots and the cache volumes that this builder has left in an engine, for a prune. */
public final class EngineCache {
    private static final String VOLUME = "modus-cache-[0-9a-f]{16}(-\\d+)?";
    private static final int NOT_FOUND = 404;
    private static final int CONFLICT = 409;
    private static final int LARGEST_ANSWER = 1 << 24;

    private final Engine engine;
    private final Set<String> building = new HashSet<>();

    public EngineCache(Engine engine) {
        this.engine = engine;
    }

    static UsageLog usage(Engine engine) {
        return new UsageLog(UserDirectories.cache(engine.environment()));
    }

    static void markSnapshot(Engine engine, String id) {
        usage(engine).mark(Kind.SNAPSHOT.markName(id));
    }

    static void markVolume(Engine engine, String name) {
        usage(engine).mark(Kind.VOLUME.markName(name));
    }

    /** Lists the volumes, and the snapshots that nobody has named. */
    public List<CacheItem> items() {
        List<CacheItem> items = new ArrayList<>();
        try {
            findBuilds();
            addSnapshots(items);
            addVolumes(items);
            findBuilds();
        } catch (IOException e) {
            throw engine.fault("list the engine's cache", e);
        }
        return items;
    }

    /** The {@linkplain TempPath#processOf processes} that had containers in the engine while it was listed. */
    public Set<String> buildingProcesses() {
        return building;
    }

    /** Removes the containers of killed builds, which hold on to snapshots and volumes. */
    public void removeAbandonedContainers() {
        try (EngineClient docker = new EngineClient(engine)) {
            Container.removeAbandoned(docker);
            CacheVolume.removeAbandonedLocks(docker);
        }
    }

    private void findBuilds() {
        new EngineContainers(engine).list(Container.PREFIX).forEach((name, created) -> {
            String suffix = name.substring(Container.PREFIX.length());
            if (!TempPath.isAbandoned(suffix, created)) {
                building.add(TempPath.processOf(suffix));
            }
        });
    }

    /** A snapshot of a base has no label, so only its mark shows that it is ours. */
    private void addSnapshots(List<CacheItem> items) throws IOException {
        Set<String> marked = usage(engine).marks().keySet();
        for (JsonNode image : get("/images/json?all=1")) {
            String id = image.path("Id").asText();
            String name = Kind.SNAPSHOT.markName(id);
            boolean isStep = image.path("Labels").has(Snapshots.KEY_LABEL);
            if ((isStep || marked.contains(name)) && !isNamed(image)) {
                // A snapshot's own date may be that of its parent.
                JsonNode label = image.path("Labels").path(Snapshots.TIME_LABEL);
                Instant made = label.isTextual()
                        ? ImageMetadata.time(label.asText())
                        : Instant.ofEpochSecond(image.path("Created").asLong());
                items.add(new CacheItem(
                        Kind.SNAPSHOT, name, isStep ? topLayerSize(id) : 0, made, () -> removeSnapshot(id)));
            }
        }
    }

    private static boolean isNamed(JsonNode image) {
        List<String> names = new ArrayList<>(Json.strings(image.path("RepoTags")));
        names.addAll(Json.strings(image.path("RepoDigests")));
        return names.stream().anyMatch(name -> !name.startsWith("<none>"));
    }

    private long topLayerSize(String id) throws IOException {
        return find("/images/" + id + "/history")
                .map(history -> history.path(0).path("Size").asLong())
                .orElse(0L);
    }

    /** Removing an image by its id takes its only tag along, so a tag that was set meanwhile must stop it. */
    private boolean removeSnapshot(String id) throws IOException {
        return find("/images/" + id + "/json").filter(EngineCache::isNamed).isEmpty()
                && delete("/images/" + id + "?noprune=1");
    }

    private void addVolumes(List<CacheItem> items) throws IOException {
        Map<String, Long> sizes = null;
        for (JsonNode volume : get("/volumes").path("Volumes")) {
            String name = volume.path("Name").asText();
            if (name.matches(VOLUME)) {
                sizes = sizes == null ? volumeSizes() : sizes;
                items.add(new CacheItem(
                        Kind.VOLUME,
                        Kind.VOLUME.markName(name),
                        sizes.getOrDefault(name, 0L),
                        ImageMetadata.time(volume.path("CreatedAt").asText()),
                        () -> delete("/volumes/" + name)));
            }
        }
    }

    private Map<String, Long> volumeSizes() throws IOException {
        Map<String, Long> sizes = new HashMap<>();
        for (JsonNode volume : get("/system/df?type=volume").path("Volumes")) {
            sizes.put(
                    volume.path("Name").asText(),
                    Math.max(0, volume.path("UsageData").path("Size").asLong()));
        }
        return sizes;
    }

    /** Returns false if a container or a later snapshot needs it. */
    private boolean delete(String path) throws IOException {
        try (HttpResponse response = engine.exchange(engine.request("DELETE", path), engine.whileAlive())) {
            if (response.status() != CONFLICT && response.status() != NOT_FOUND) {
                body(response);
            }
            return response.status() != CONFLICT;
        }
    }

    /** The result is empty if the thing has gone since it was listed. */
    private Optional<JsonNode> find(String path) throws IOException {
        try (HttpResponse response = engine.exchange(engine.request("GET", path), engine.whileAlive())) {
            return response.status() == NOT_FOUND
                    ? Optional.empty()
                    : Optional.of(Json.parse(body(response), "the answer of " + engine.address()));
        }
    }

    private static byte[] body(HttpResponse response) throws IOException {
        byte[] body = response.bytes(LARGEST_ANSWER);
        if (!response.isSuccess()) {
            throw new IOException("the engine answered " + response + ": " + new String(body, UTF_8).strip());
        }
        return body;
    }

    private JsonNode get(String path) throws IOException {
        return engine.call(engine.request("GET", path));
    }
}
