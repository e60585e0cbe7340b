package dev.modus.internal.backend.stepwise.docker;

import dev.modus.build.BuildRequest;
import dev.modus.build.Secret;
import dev.modus.internal.files.copy.Accounts;
import dev.modus.internal.files.copy.Changes;
import dev.modus.internal.files.copy.CopySource;
import dev.modus.internal.files.copy.FileCopier;
import dev.modus.internal.files.copy.Unpacker;
import dev.modus.internal.files.tree.FileEntry;
import dev.modus.internal.files.tree.FileTree;
import dev.modus.internal.files.tree.Owner;
import dev.modus.internal.image.config.ImageConfig;
import dev.modus.internal.step.NewDirectory;
import dev.modus.internal.step.ResolvedRun;
import dev.modus.internal.step.RunMount;
import dev.modus.internal.step.WorkingDirectory;
import dev.modus.internal.transport.engine.EngineContainers.Output;
import dev.modus.internal.transport.engine.EngineWordings;
import dev.modus.internal.util.ImagePaths;
import dev.modus.plan.Copy;
import dev.modus.plan.Mkdir;
import dev.modus.plan.Mount;
import dev.modus.plan.Run;
import dev.modus.plan.Step;
import dev.modus.plan.Write;
import dev.modus.source.Diagnostic;
import dev.modus.source.ModusException;
import java.io.IOException;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The one container in which the parts of a step are done. */
final class StepContainer implements AutoCloseable {
    private final BuildRequest request;
    private final Step layer;
    private final ImageConfig config;
    private final StepMounts mounts;
    private final List<RunMount> copiedSecrets;
    private final RunProcesses processes;
    private final MountPoints mountPoints;
    private final SystemDirectories systemDirectories;
    private final Container container;
    private final SecretFiles secrets = new SecretFiles();
    private boolean changedWhileRunning;
    private @Nullable ResolvedRun unfinished;

    /** Prepares the mounts, whose caches must have been taken, and creates the container. */
    StepContainer(
            EngineClient docker,
            BuildRequest request,
            StepContainers.Setup setup,
            StepMounts mounts,
            RunShell.Finder shells,
            Consumer<Diagnostic> warnings)
            throws IOException {
        SnapshotImage parent = setup.parent();
        Step step = setup.step();
        this.request = request;
        this.layer = step;
        this.config = parent.config();
        this.mounts = mounts;
        this.systemDirectories = new SystemDirectories(() -> docker.saveLayers(parent.snapshot()));
        List<Run> runs = step.runs();
        RunShell shell;
        try (SnapshotFiles image = new SnapshotFiles(docker, parent.snapshot(), false)) {
            shell = runs.isEmpty()
                    ? null
                    : shells.find(config.shell().get(0), runs, image).orElse(null);
            this.copiedSecrets = shell == null ? List.of() : SecretFiles.among(mounts.wanted(), image);
            mounts.prepare(copiedSecrets, setup.sources(), warnings);
            String workdir = RunProcesses.isMainProcess(runs, shell)
                    ? config.resolve(runs.get(0)).workdir()
                    : "/";
            this.mountPoints = new MountPoints(image, mounts.targets(), workdir);
            RunWarnings.of(step, shell != null, docker.engine().isPodman(), image)
                    .forEach(warnings);
        }
        this.processes = new RunProcesses(docker, request, parent, runs, shell, mounts.hostConfig(), setup.labels());
        this.container = processes.container();
    }

    void makeDirectory(NewDirectory directory) {
        upload(files -> {
            FileCopier.makeDirectory(directory, files);
            mountPoints.keep(files.entries());
        });
    }

    void copy(Copy copy, List<CopySource> sources, Unpacker unpacker) {
        addToLayer(files -> FileCopier.copy(copy, sources, config.workdir(), files, unpacker));
    }

    void write(Write write) {
        addToLayer(files -> FileCopier.write(write, config.workdir(), files));
    }

    void mkdir(Mkdir mkdir) {
        addToLayer(files -> {
            mountPoints.requireOutside(files.resolve(ImagePaths.resolve(config.workdir(), mkdir.path())));
            FileCopier.mkdir(mkdir, config.workdir(), config.user(), files);
        });
    }

    void run(Run step, Output output) throws InterruptedException {
        ResolvedRun run = config.resolve(step);
        mounts.putScript(run);
        boolean isFirst = !container.isStarted();
        if (isFirst || !processes.canEnter(run.workdir())) {
            upload(files -> {
                Owner user = new Accounts(files).ofProcess(run.user());
                String workdir = files.resolve(run.workdir());
                files.makeDirectories(mountPoints.toMake(workdir), run.user().isEmpty() ? null : user);
                // As with BuildKit, the directories that lead to a mount go with it if they stay empty.
                if (mountPoints.isMounted(workdir) || WorkingDirectory.goesWithMounts(layer, run)) {
                    mountPoints.drop(files.entries());
                } else {
                    mountPoints.keep(files.entries());
                }
                if (isFirst) {
                    addCachesAndSecrets(user, files);
                }
            });
        }
        unfinished = run;
        processes.run(run, mounts.isInTmpfs(run.workdir()), output);
        unfinished = null;
    }

    /** The run that failed, if one did. */
    @Nullable
    ResolvedRun failedRun() {
        return unfinished;
    }

    /** Ends the processes of a failed run, and swaps the copied secrets for mounts, so that no commit holds them. */
    void setAside(StepSources sources) throws IOException, InterruptedException {
        try {
            secrets.remove(container);
        } catch (ModusException e) {
            // The command has moved a secret, or broken `rm`. That may be just what the user wants to look at.
        }
        container.stop();
        mounts.addSecrets(copiedSecrets, sources);
        mounts.releaseCaches();
    }

    private void addCachesAndSecrets(Owner user, Changes files) {
        // As with BuildKit, any user may write to a cache that has no options.
        mounts.wanted().stream()
                .filter(mount ->
                        mount.kind() == Mount.Kind.CACHE && mount.mount().options() == null)
                .forEach(cache ->
                        files.put(FileEntry.directory(files.resolve(cache.path()), 0777, Owner.ROOT, Instant.now())));
        Map<String, Secret> byPath = new TreeMap<>();
        copiedSecrets.forEach(secret -> byPath.put(
                files.resolve(secret.path()),
                Objects.requireNonNull(request.secrets().get(secret.id()))));
        secrets.add(byPath, user, files);
    }

    private void addToLayer(Consumer<Changes> edit) {
        upload(files -> {
            edit.accept(files);
            List<FileEntry> entries = files.entries();
            entries.forEach(entry -> mountPoints.requireOutside(entry.path()));
            mountPoints.keep(entries);
        });
    }

    private void upload(Consumer<Changes> edit) {
        changedWhileRunning |= container.isStarted();
        try (ContainerFiles files = container.files()) {
            FileTree shown = container.isStarted() ? files : mountPoints.hiddenIn(systemDirectories.hiddenIn(files));
            Changes changes = Changes.toContainer(shown, Instant.now());
            edit.accept(changes);
            systemDirectories.keep(changes.entries());
            try {
                files.add("/", changes.entries(), changes.replacesKinds());
            } catch (ModusException e) {
                if (EngineWordings.isKindClash(e)) {
                    changes.requireNoClash();
                }
                throw e;
            }
        }
    }

    /** Whether files were copied to or from the container after it had started. */
    boolean wasChangedWhileRunning() {
        return changedWhileRunning;
    }

    /** Whether a commit holds the variables, directory and user of a run. */
    boolean leaksIntoCommit() {
        return processes.leaksIntoCommit();
    }

    /** Removes the secrets, and returns the changes that the layer of a commit still needs. */
    LayerEdit finish() throws InterruptedException {
        Set<String> stubs = mountPoints.leftOver();
        stubs.addAll(secrets.remove(container));
        return new LayerEdit(stubs, processes.writtenToMounts());
    }

    /** Gives the id of an image with one more layer. */
    String commit(Map<String, String> otherLabels) {
        return container.commit(otherLabels);
    }

    @Override
    public void close() {
        container.close();
    }
}
