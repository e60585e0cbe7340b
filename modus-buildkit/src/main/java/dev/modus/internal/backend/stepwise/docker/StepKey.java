package dev.modus.internal.backend.stepwise.docker;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.modus.build.BuildRequest;
import dev.modus.internal.files.copy.CopySource;
import dev.modus.internal.files.layer.DiskCache;
import dev.modus.internal.files.layer.TarDigest;
import dev.modus.internal.files.layer.TarItem;
import dev.modus.internal.files.tree.FileEntry;
import dev.modus.internal.image.config.ImageConfig;
import dev.modus.internal.image.oci.Digest;
import dev.modus.internal.step.NewDirectory;
import dev.modus.internal.step.ResolvedRun;
import dev.modus.internal.step.StepField;
import dev.modus.internal.step.StepNotation;
import dev.modus.internal.util.ImagePaths;
import dev.modus.internal.util.Text;
import dev.modus.plan.Copy;
import dev.modus.plan.Layer;
import dev.modus.plan.Run;
import dev.modus.plan.Sandbox;
import java.io.IOException;
import java.security.MessageDigest;
import java.time.Instant;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The cache key of a layer: a digest of all that decides its content, except mtimes and the values of secrets. */
final class StepKey {
    /** A release that changes what goes into a key, or what comes of a step, changes this. */
    private static final String VERSION = "3";

    /** The same for runs alone, so that copies stay cached. Runs without it may have had the umask 0. */
    private static final String RUN_VERSION = "2";

    /**
     * The fields that the key takes in resolved against the image, so that two spellings of one step share a layer, or
     * that reach it as cache keys. Every other field of a step's description is added as it is written.
     */
    private static final Set<StepField> RESOLVED = EnumSet.of(
            StepField.WORKDIR,
            StepField.ENV,
            StepField.USER,
            StepField.CACHES,
            StepField.SECRETS,
            StepField.SSH,
            StepField.OFFLINE,
            StepField.OWNER,
            StepField.MODE,
            StepField.NO_CACHE,
            StepField.CACHE_KEYS,
            StepField.PROBES);

    private final MessageDigest hasher = Digest.sha256();
    private final ImageConfig config;

    StepKey(SnapshotImage parent, List<String> cacheKeys) {
        this.config = parent.config();
        add("parent", List.of(parent.snapshot().id()));
        add("keys", cacheKeys);
    }

    StepKey addRun(Run run, BuildRequest request) {
        ResolvedRun resolved = config.resolve(run);
        Sandbox sandbox = run.sandbox();
        add("run version", List.of(RUN_VERSION));
        add("run", resolved.command());
        add("env", resolved.declaredEnvironment());
        add("in", List.of(resolved.workdir(), resolved.user(), request.network().name()));
        add("with", List.of(String.valueOf(sandbox.ssh()), String.valueOf(sandbox.offline())));
        add("caches", sandbox.caches());
        sandbox.secrets().forEach(secret -> add("secret", List.of(secret.id(), secret.path())));
        new TreeMap<>(request.extraHosts()).forEach((host, address) -> add("host", List.of(host, address)));
        return addOtherFields(run);
    }

    /** Adds the working directory that is made before a part, if there is one. */
    void addDirectory(@Nullable NewDirectory directory) {
        if (directory != null) {
            add("directory", List.of(directory.path(), directory.owner()));
        }
    }

    StepKey addCopy(Copy copy, SnapshotImage image) {
        add(
                "image",
                List.of(image.snapshot().id(), ImagePaths.resolve(image.config().workdir(), copy.source())));
        return addDestination(copy);
    }

    /** Adds a copy from the context; {@code origin} says where its files lie. */
    StepKey addCopy(Copy copy, List<CopySource> sources, String origin, DiskCache diskCache) throws IOException {
        List<FileEntry> entries = new ArrayList<>();
        for (CopySource source : sources) {
            String root = "/" + entries.size() + "-" + source.entry().name();
            entries.add(source.entry().withPath(root).withMtime(Instant.EPOCH));
            source.contents()
                    .forEach(entry ->
                            entries.add(entry.withPath(root + entry.path()).withMtime(Instant.EPOCH)));
        }
        add(
                "files",
                List.of(new TarDigest(TarItem.of(entries), origin, diskCache)
                        .get()
                        .toString()));
        return addDestination(copy);
    }

    private StepKey addDestination(Copy copy) {
        add("to", List.of(ImagePaths.resolveDestination(config.workdir(), copy.destination())));
        add("owner", copy.owner() == null ? List.of() : List.of(copy.owner()));
        add("mode", List.of(String.valueOf(copy.mode())));
        return addOtherFields(copy);
    }

    private StepKey addOtherFields(Layer layer) {
        String operators = StepNotation.operatorsExcept(RESOLVED, layer);
        if (!operators.isEmpty()) {
            add("operators", List.of(operators));
        }
        return this;
    }

    private void add(String name, List<String> values) {
        hasher.update((Text.literal(name, values) + "\n").getBytes(UTF_8));
    }

    String finish() {
        return VERSION + ":" + Digest.of(hasher).hex();
    }
}
