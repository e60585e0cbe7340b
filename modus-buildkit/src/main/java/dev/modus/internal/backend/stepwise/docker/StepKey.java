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
import dev.modus.internal.util.ImagePaths;
import dev.modus.internal.util.Text;
import dev.modus.plan.Copy;
import dev.modus.plan.Run;
import dev.modus.plan.Sandbox;
import java.io.IOException;
import java.security.MessageDigest;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.TreeMap;

/** A digest of all that decides what is in a step's layer. It takes in neither mtimes nor the values of secrets. */
final class StepKey {
    /** A release that changes what goes into a key, or what comes of a step, changes this. */
    private static final String VERSION = "3";

    private final MessageDigest hasher = Digest.sha256();
    private final ImageConfig config;

    StepKey(SnapshotImage parent, List<String> cacheKeys) {
        this.config = parent.config();
        add("parent", List.of(parent.snapshot().id()));
        add("keys", cacheKeys);
    }

    void addRun(Run run, BuildRequest request) {
        Sandbox sandbox = run.sandbox();
        add("run", config.command(run));
        add("env", config.environment(run));
        add(
                "in",
                List.of(config.workdir(run), config.user(run), request.network().name()));
        add("with", List.of(String.valueOf(sandbox.ssh()), String.valueOf(sandbox.offline())));
        add("caches", sandbox.caches());
        sandbox.secrets().forEach(secret -> add("secret", List.of(secret.id(), secret.path())));
        new TreeMap<>(request.extraHosts()).forEach((host, address) -> add("host", List.of(host, address)));
    }

    void addCopy(Copy copy, SnapshotImage image) {
        add(
                "image",
                List.of(image.snapshot().id(), ImagePaths.resolve(image.config().workdir(), copy.source())));
        addDestination(copy);
    }

    /** Adds a copy from the context; {@code origin} says where its files lie. */
    void addCopy(Copy copy, List<CopySource> sources, String origin, DiskCache diskCache) throws IOException {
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
        addDestination(copy);
    }

    private void addDestination(Copy copy) {
        add("to", List.of(ImagePaths.resolveDestination(config.workdir(), copy.destination())));
        add("owner", copy.owner() == null ? List.of() : List.of(copy.owner()));
        add("mode", List.of(String.valueOf(copy.mode())));
    }

    private void add(String name, List<String> values) {
        hasher.update((Text.literal(name, values) + "\n").getBytes(UTF_8));
    }

    String finish() {
        return VERSION + ":" + Digest.of(hasher).hex();
    }
}
