package dev.modus.internal.backend.stepwise.docker;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.modus.build.BuildRequest;
import dev.modus.internal.files.copy.CopySource;
import dev.modus.internal.files.tree.ByteContent;
import dev.modus.internal.files.tree.Content;
import dev.modus.internal.files.tree.FileEntry;
import dev.modus.internal.files.tree.Owner;
import dev.modus.internal.image.oci.Json;
import dev.modus.internal.step.ResolvedRun;
import dev.modus.internal.step.RunMount;
import dev.modus.internal.util.ImagePaths;
import dev.modus.plan.Mount;
import dev.modus.plan.Run;
import dev.modus.plan.Step;
import dev.modus.source.Diagnostic;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** All that the runs of one step mount. It must be closed after their container. */
final class StepMounts implements AutoCloseable {
    private static final String SCRIPTS = "scripts";

    private final EngineClient docker;
    private final BuildRequest request;
    private final Snapshot image;
    private final Step step;
    private final List<RunMount> wanted;
    private final List<ObjectNode> mounts = new ArrayList<>();
    private final ObjectNode tmpfs = Json.object();
    private final Map<String, CacheVolume> caches = new HashMap<>();
    private final List<AgentRelay> relays = new ArrayList<>();
    private @Nullable Staging staging;

    /** Does nothing in the engine yet. */
    StepMounts(EngineClient docker, BuildRequest request, SnapshotImage image, Step step) {
        this.docker = docker;
        this.request = request;
        this.image = image.snapshot();
        this.step = step;
        this.wanted = step.runs().stream()
                .flatMap(run -> image.config().resolve(run).mounts().stream())
                .distinct()
                .filter(this::isMounted)
                .toList();
    }

    /** An optional secret or agent that was not given leaves its path as the image has it. */
    private boolean isMounted(RunMount mount) {
        return switch (mount.kind()) {
            case CACHE, TMPFS, BIND -> true;
            case SECRET -> request.secrets().containsKey(mount.id());
            case SSH -> request.sshAgent() != null;
            case SECRET_ENV -> false;
        };
    }

    List<RunMount> wanted() {
        return wanted;
    }

    static Owner owner(RunMount mount) {
        return new Owner(
                Objects.requireNonNullElse(mount.options().uid(), 0L),
                Objects.requireNonNullElse(mount.options().gid(), 0L));
    }

    /** Waits for the step's caches. All steps take theirs in the same order, so that no two wait for each other. */
    void takeCaches(Consumer<String> log) throws InterruptedException {
        Map<String, RunMount> byName = new TreeMap<>();
        wanted.stream()
                .filter(mount -> mount.kind() == Mount.Kind.CACHE)
                .forEach(cache -> byName.putIfAbsent(CacheVolume.nameOf(cache), cache));
        for (Map.Entry<String, RunMount> cache : byName.entrySet()) {
            caches.put(cache.getKey(), CacheVolume.take(docker, cache.getValue(), image, log));
        }
    }

    /** Makes the sources of the mounts, except for the secrets that are copied. */
    void prepare(List<RunMount> copied, StepSources sources, Consumer<Diagnostic> warnings) throws IOException {
        for (RunMount mount : wanted) {
            if (!copied.contains(mount)) {
                add(mount, sources, warnings);
            }
        }
        if (step.runs().stream().anyMatch(run -> run.form() == Run.Form.SCRIPT)) {
            mounts.add(HostConfigs.bind(putScripts(List.of()), ImagePaths.clean(ResolvedRun.SCRIPTS), true));
        }
    }

    private void add(RunMount mount, StepSources sources, Consumer<Diagnostic> warnings) throws IOException {
        String name = String.valueOf(mounts.size());
        switch (mount.kind()) {
            case CACHE -> mounts.add(cache(mount));
            case TMPFS ->
                tmpfs.put(
                        mount.path(),
                        HostConfigs.tmpfs(mount.options(), docker.engine().isPodman()));
            case BIND -> {
                String copy =
                        sources.readMounted(mount.mount(), files -> staging().put(name, files));
                mounts.add(HostConfigs.bind(copy, mount.path(), mount.options().readOnly()));
            }
            case SECRET -> {
                byte[] secret = Objects.requireNonNull(request.secrets().get(mount.id()))
                        .reveal();
                FileEntry file =
                        FileEntry.file("/", mount.mode(), owner(mount), Instant.now(), new ByteContent(secret));
                mounts.add(HostConfigs.bind(staging().put(name, new CopySource(file, List.of())), mount.path(), true));
            }
            case SSH -> mounts.add(HostConfigs.bind(agent(mount, warnings).toString(), mount.path(), false));
            case SECRET_ENV -> throw new IllegalArgumentException("a variable is not mounted");
        }
    }

    private ObjectNode cache(RunMount cache) {
        String volume =
                Objects.requireNonNull(caches.get(CacheVolume.nameOf(cache))).name();
        return cache.mount().options() == null
                ? HostConfigs.volume(volume, cache.path())
                : HostConfigs.bind(
                        staging().cache(volume, owner(cache), cache.mode()),
                        cache.path(),
                        cache.options().readOnly());
    }

    private Path agent(RunMount mount, Consumer<Diagnostic> warnings) throws IOException {
        Path agent = Objects.requireNonNull(request.sshAgent()).toAbsolutePath();
        if (mount.hasDefaultMode() && owner(mount).equals(Owner.ROOT)) {
            return agent;
        }
        AgentRelay relay = new AgentRelay();
        relays.add(relay);
        Path socket = relay.listen(agent);
        if (!relay.setAccess(owner(mount), mount.mode())) {
            warnings.accept(Diagnostic.warning(
                            step.span(),
                            "this user cannot give the agent's socket another owner, so it is open to all users of this step")
                    .withHelp("use --backend buildkit if its owner matters"));
        }
        return socket;
    }

    /** Puts the text of a run in its place, if the run is a script. The scripts of a merge may have the same name. */
    void putScript(ResolvedRun run) {
        if (run.run().form() == Run.Form.SCRIPT) {
            Content text = new ByteContent(run.run().command().getBytes(UTF_8));
            putScripts(List.of(
                    FileEntry.file("/" + FileEntry.nameOf(run.scriptPath()), 0755, Owner.ROOT, Instant.now(), text)));
        }
    }

    private String putScripts(List<FileEntry> scripts) {
        return staging()
                .put(SCRIPTS, new CopySource(FileEntry.directory("/", 0755, Owner.ROOT, Instant.now()), scripts));
    }

    private Staging staging() {
        if (staging == null) {
            staging = new Staging(
                    docker,
                    image,
                    caches.values().stream().map(CacheVolume::name).toList());
        }
        return staging;
    }

    /** The paths of what {@link #prepare} has made. */
    List<String> targets() {
        List<String> targets = new ArrayList<>();
        mounts.forEach(mount -> targets.add(mount.path("Target").asText()));
        tmpfs.fieldNames().forEachRemaining(targets::add);
        return targets;
    }

    /** Whether a path lies below the root of a tmpfs, which no request can write to. */
    boolean isInTmpfs(String path) {
        return tmpfs.properties().stream().anyMatch(mount -> path.startsWith(mount.getKey() + "/"));
    }

    ObjectNode hostConfig() {
        ObjectNode host = HostConfigs.of(step.runs(), request);
        host.putArray("Mounts").addAll(mounts);
        return host.set("Tmpfs", tmpfs);
    }

    /** Also mounts the secrets that {@link #prepare} left out. */
    void addSecrets(List<RunMount> secrets, StepSources sources) throws IOException {
        for (RunMount secret : secrets) {
            add(secret, sources, warning -> {});
        }
    }

    /** Lets other steps have the locked and the private caches. */
    void releaseCaches() {
        caches.values().forEach(CacheVolume::close);
        caches.clear();
    }

    @Override
    public void close() {
        if (staging != null) {
            staging.close();
        }
        relays.forEach(AgentRelay::close);
        releaseCaches();
    }
}
