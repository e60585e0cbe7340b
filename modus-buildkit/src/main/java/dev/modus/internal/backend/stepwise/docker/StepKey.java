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
import dev.modus.internal.step.WorkingDirectory;
import dev.modus.internal.util.ImagePaths;
import dev.modus.internal.util.Text;
import dev.modus.plan.Access;
import dev.modus.plan.Copy;
import dev.modus.plan.Layer;
import dev.modus.plan.Mkdir;
import dev.modus.plan.Mount;
import dev.modus.plan.Run;
import dev.modus.plan.Sandbox;
import dev.modus.plan.Step;
import dev.modus.plan.Write;
import java.io.IOException;
import java.security.MessageDigest;
import java.time.Instant;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The cache key of a layer: a digest of all that decides its content, except mtimes and the values of secrets. */
final class StepKey {
    /** Tells what a step reads beside its parent. */
    interface Sources {
        /** The image that a step is. It is null for the build context, and for a step that is only files. */
        @Nullable
        SnapshotImage image(@Nullable Step source);

        /** The {@link StepKey#digest} of what a copy reads from a source that is no image. */
        String digest(Copy copy) throws IOException;

        /** The {@link StepKey#digest} of what a bind mount shows. */
        String digest(Mount bind) throws IOException;
    }

    /** A release that changes what goes into a key, or what comes of a step, changes this. */
    private static final String VERSION = "3";

    /** The same for runs alone, so that copies stay cached. Runs without it may have had the umask 0. */
    private static final String RUN_VERSION = "2";

    /** The same for copies from images. Those without it may have lost the names that were not UTF-8. */
    private static final String IMAGE_COPY_VERSION = "2";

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

    /** Adds a layer, or one part of a merge. */
    StepKey addPart(Layer part, BuildRequest request, Sources sources) throws IOException {
        StepKey key = switch (part.kind()) {
            case RUN -> addRun((Run) part, request, sources);
            case COPY -> addCopy((Copy) part, sources);
            case WRITE -> addWrite((Write) part);
            case MKDIR -> addMkdir((Mkdir) part);
            case MERGE -> throw new IllegalArgumentException("a merge has no merge among its parts");
        };
        return key.addOtherFields(part);
    }

    private StepKey addRun(Run run, BuildRequest request, Sources sources) throws IOException {
        ResolvedRun resolved = config.resolve(run);
        Sandbox sandbox = run.sandbox();
        add("run version", List.of(RUN_VERSION));
        add("run", resolved.command());
        if (run.form() == Run.Form.SCRIPT) {
            add("script", List.of(run.command()));
        }
        add("env", resolved.declaredEnvironment());
        add("in", List.of(resolved.workdir(), resolved.user(), request.network().name()));
        add("with", List.of(String.valueOf(sandbox.ssh()), String.valueOf(sandbox.offline())));
        add("caches", sandbox.caches());
        sandbox.secrets().forEach(secret -> add("secret", List.of(secret.id(), secret.path())));
        new TreeMap<>(request.extraHosts()).forEach((host, address) -> add("host", List.of(host, address)));
        for (Mount bind : sandbox.mounts(Mount.Kind.BIND)) {
            add("mounted", List.of(ImagePaths.resolve(config.workdir(), bind.target()), sources.digest(bind)));
        }
        return this;
    }

    private StepKey addWrite(Write write) {
        add("write", List.of(ImagePaths.resolve(config.workdir(), write.path()), write.text()));
        return addAccess(write.access());
    }

    private StepKey addMkdir(Mkdir mkdir) {
        add("mkdir", List.of(ImagePaths.resolve(config.workdir(), mkdir.path())));
        add(
                mkdir.owner() == null ? "user" : "owner",
                List.of(Objects.requireNonNullElse(mkdir.owner(), config.user())));
        return this;
    }

    /** Distinguishes a run in the base's own working directory from the same run after a {@code set_workdir}. */
    void addStart(Step layer) {
        if (layer.runs().stream().anyMatch(run -> WorkingDirectory.goesWithMounts(layer, config.resolve(run)))) {
            add("directory goes with mounts", List.of());
        }
    }

    /** Adds the working directory that is made before a part, if there is one. */
    void addDirectory(@Nullable NewDirectory directory) {
        if (directory != null) {
            add("directory", List.of(directory.path(), directory.owner()));
        }
    }

    private StepKey addCopy(Copy copy, Sources sources) throws IOException {
        SnapshotImage image = sources.image(copy.image());
        if (image == null) {
            add("files", List.of(sources.digest(copy)));
        } else {
            add("image copy version", List.of(IMAGE_COPY_VERSION));
            add("image", List.of(image.snapshot().id(), image.config().workdir()));
            // The sources are added as written, because `::parents` gives a meaning to `/./` in them.
            add("sources", copy.sources());
        }
        add("to", List.of(ImagePaths.resolveDestination(config.workdir(), copy.destination())));
        if (copy.options().unpack()) {
            add("unpack", List.of());
        }
        return addAccess(copy.access());
    }

    /** The digest of files, without their mtimes; {@code origin} says where they lie. */
    static String digest(List<CopySource> sources, String origin, DiskCache diskCache) throws IOException {
        List<FileEntry> entries = new ArrayList<>();
        List<String> onTheWay = new ArrayList<>();
        for (CopySource source : sources) {
            String root = "/" + entries.size() + "-" + source.entry().name();
            entries.add(source.entry().withPath(root).withMtime(Instant.EPOCH));
            source.onTheWay().stream().sorted().forEach(path -> onTheWay.add(root + path));
            source.contents()
                    .forEach(entry ->
                            entries.add(entry.withPath(root + entry.path()).withMtime(Instant.EPOCH)));
        }
        String digest =
                new TarDigest(TarItem.of(entries), origin, diskCache).get().toString();
        // A directory that is only on the way to a file is copied differently.
        return onTheWay.isEmpty() ? digest : Text.literal(digest, onTheWay);
    }

    private StepKey addAccess(Access access) {
        add("owner", access.owner() == null ? List.of() : List.of(access.owner()));
        add("mode", List.of(Objects.requireNonNullElse(access.symbolicMode(), String.valueOf(access.octalMode()))));
        return this;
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
