package dev.modus.internal.backend.stepwise.docker;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.modus.internal.concurrent.KeyedLock;
import dev.modus.internal.files.layer.Spool;
import dev.modus.internal.files.layer.TarWriter;
import dev.modus.internal.files.tree.Content;
import dev.modus.internal.image.config.ImageConfig;
import dev.modus.internal.image.oci.Descriptor;
import dev.modus.internal.image.oci.Json;
import dev.modus.internal.transport.engine.ImageDetails;
import dev.modus.plan.Platform;
import dev.modus.source.Diagnostic;
import dev.modus.source.ModusException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;

/** The snapshots in an engine. They are the build cache: each is labelled with the key of the step that made it. */
final class Snapshots {
    static final String KEY_LABEL = "dev.modus.snapshot.key";
    static final String TIME_LABEL = "dev.modus.snapshot.time";

    /** The labels of a commit that is still to be edited. No step looks for this key. */
    static final Map<String, String> UNFINISHED = Map.of(KEY_LABEL, "unfinished");

    private final EngineClient docker;
    private final ImageMetadataStore metadataStore;
    private final Platform platform;
    private final KeyedLock loading = new KeyedLock();
    private final Map<String, String> idsByKey = new ConcurrentHashMap<>();

    Snapshots(EngineClient docker, ImageMetadataStore metadataStore) {
        this.docker = docker;
        this.metadataStore = metadataStore;
        this.platform = docker.engine().platform();
        // A step that was told to run again leaves several snapshots with one key, and the latest counts.
        docker.images().withLabel(KEY_LABEL, true).stream()
                .sorted(Comparator.comparing(image -> ImageMetadata.time(image.label(TIME_LABEL))))
                .forEach(image -> idsByKey.put(image.label(KEY_LABEL), image.id()));
    }

    /** The labels of a container that is to be committed under a key. Its image inherits them. */
    static Map<String, String> labels(String key) {
        return Map.of(KEY_LABEL, key, TIME_LABEL, Instant.now().toString());
    }

    /** Returns a snapshot with a base's layers but not its config, whose volumes would keep files out of a commit. */
    Snapshot ofBase(ImageMetadata base) throws InterruptedException {
        return loadBare(base.diffIds(), base.blobs(), base.created());
    }

    Snapshot empty() throws InterruptedException {
        return loadBare(List.of(), List.of(), Instant.EPOCH);
    }

    /** Returns the snapshot that was committed under a key, if the engine still has it. */
    Optional<Snapshot> find(String key, Snapshot parent) throws InterruptedException {
        Optional<String> id = Optional.ofNullable(idsByKey.get(key));
        id.ifPresent(known -> EngineCache.markSnapshot(docker.engine(), known));
        Optional<ImageDetails> image = id.flatMap(docker.images()::inspect);
        if (image.isEmpty()) {
            return Optional.empty();
        }
        Snapshot snapshot = new Snapshot(
                image.get().id(),
                image.get().diffIds(),
                ImageMetadata.time(image.get().created()));
        return Optional.of(snapshot.diffIds().size() > parent.diffIds().size() ? snapshot : plusEmptyLayer(snapshot));
    }

    Snapshot committed(String key, String id, Snapshot parent) throws InterruptedException {
        idsByKey.put(key, id);
        return find(key, parent).orElseThrow(() -> lost(id));
    }

    /** Makes the snapshot for a key from a parent and an uncompressed layer that lies in the temporary layout. */
    Snapshot withLayer(String key, Snapshot parent, Descriptor layer, Instant created) throws InterruptedException {
        List<String> diffIds = new ArrayList<>(parent.diffIds());
        diffIds.add(layer.digest().toString());
        List<Descriptor> blobs = new ArrayList<>(blobs(parent));
        blobs.add(layer);
        ObjectNode config = bareConfig(diffIds, created);
        labels(key).forEach(config.putObject("config").putObject("Labels")::put);
        Content archive =
                new Spool(layer.toString(), () -> docker.tempLayout().layout().file(layer)).next(layer.size());
        String id = loadSnapshot(new ImageMetadata(config, blobs), archive);
        idsByKey.put(key, id);
        return new Snapshot(id, diffIds, created);
    }

    /** Adds an empty layer. Every step must make a layer, but the classic store commits none if nothing has changed. */
    private Snapshot plusEmptyLayer(Snapshot snapshot) throws InterruptedException {
        List<String> diffIds = new ArrayList<>(snapshot.diffIds());
        List<Descriptor> blobs = new ArrayList<>(blobs(snapshot));
        diffIds.add(ConfigArchive.EMPTY_LAYER.digest().toString());
        blobs.add(ConfigArchive.EMPTY_LAYER);
        return loadBare(diffIds, blobs, snapshot.created());
    }

    /** Makes the image that has a snapshot's layers and exactly this config, and gives its id. */
    String finish(Snapshot snapshot, ImageConfig config) throws InterruptedException {
        ImageMetadata metadata = new ImageMetadata(json(config.withDiffIds(snapshot.diffIds())), blobs(snapshot));
        return load(archive(metadata, ConfigArchive.NO_CHANGES, config.annotations()), metadata, config.platform());
    }

    private Snapshot loadBare(List<String> diffIds, List<Descriptor> blobs, Instant created)
            throws InterruptedException {
        ImageMetadata metadata = new ImageMetadata(bareConfig(diffIds, created), blobs);
        return new Snapshot(loadSnapshot(metadata, ConfigArchive.NO_CHANGES), diffIds, created);
    }

    /**
     * Returns a config with no settings. It states the engine's own platform, or the engine would refuse to create a
     * container from it.
     */
    private ObjectNode bareConfig(List<String> diffIds, Instant created) {
        ObjectNode config =
                json(ImageConfig.scratch(platform).createdAt(created).withDiffIds(diffIds));
        ArrayNode history = config.putArray("history");
        diffIds.forEach(layer -> history.addObject().put("created", created.toString()));
        return config;
    }

    private static ObjectNode json(ImageConfig config) {
        return Json.parseObject(config.toJson(), "the config");
    }

    /** The stored layers of a snapshot. The classic store has none, because it goes by the config alone. */
    List<Descriptor> blobs(Snapshot snapshot) throws InterruptedException {
        if (!docker.engine().usesContainerdStore()) {
            return List.of();
        }
        return metadataStore
                .of(snapshot.id(), platform)
                .orElseThrow(() -> lost(snapshot.id()))
                .blobs();
    }

    private String loadSnapshot(ImageMetadata metadata, Content top) throws InterruptedException {
        ConfigArchive archive = archive(metadata, top, Map.of());
        EngineCache.markSnapshot(docker.engine(), archive.id());
        return load(archive, metadata, platform);
    }

    private ConfigArchive archive(ImageMetadata metadata, Content top, Map<String, String> annotations) {
        return docker.engine().usesContainerdStore()
                ? ConfigArchive.forContainerdStore(metadata, top, annotations)
                : ConfigArchive.forClassicStore(metadata, top);
    }

    private String load(ConfigArchive archive, ImageMetadata metadata, Platform imagePlatform)
            throws InterruptedException {
        return loading.holding(archive.id(), () -> {
            if (docker.images().inspect(archive.id()).isEmpty()) {
                docker.images().load(out -> TarWriter.write(archive.items(), out));
                metadataStore.put(archive.id(), imagePlatform, metadata);
            }
            return archive.id();
        });
    }

    static ModusException lost(String id) {
        return new ModusException(Diagnostic.error(null, "the engine no longer has the intermediate image " + id)
                .withHelp("prune with `modus prune --engine`, which spares what a running build uses"));
    }
}
