package dev.modus.internal.backend.stepwise.docker;

import dev.modus.build.BuildRequest;
import dev.modus.build.Secret;
import dev.modus.internal.files.copy.Accounts;
import dev.modus.internal.files.copy.Changes;
import dev.modus.internal.files.copy.CopySource;
import dev.modus.internal.files.copy.FileCopier;
import dev.modus.internal.files.layer.FlatImage;
import dev.modus.internal.files.tree.FileEntry;
import dev.modus.internal.files.tree.FileTree;
import dev.modus.internal.files.tree.Glob;
import dev.modus.internal.files.tree.Owner;
import dev.modus.internal.image.config.ImageConfig;
import dev.modus.internal.step.NewDirectory;
import dev.modus.internal.step.ResolvedRun;
import dev.modus.internal.step.RunMount;
import dev.modus.internal.transport.engine.EngineContainers.Output;
import dev.modus.internal.util.ImagePaths;
import dev.modus.plan.Copy;
import dev.modus.plan.Mount;
import dev.modus.plan.Run;
import dev.modus.plan.Step;
import dev.modus.source.Diagnostic;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;

/** The one container in which the runs and copies of a step are done. */
final class StepContainer implements AutoCloseable {
    private final EngineClient docker;
    private final BuildRequest request;
    private final ImageConfig config;

    private final List<Run> runs;
    private final RunProcesses processes;
    private final MountPoints mountPoints;
    private final Container container;
    private final SecretFiles secrets = new SecretFiles();
    private boolean changedWhileRunning;

    StepContainer(
            EngineClient docker,
            BuildRequest request,
            SnapshotImage parent,
            Step step,
            Map<String, String> labels,
            Consumer<Diagnostic> warnings) {
        this.docker = docker;
        this.request = request;
        this.config = parent.config();
        this.runs = step.runs();
        RunShell shell = runs.isEmpty() ? null : RunShell.find(docker, parent).orElse(null);
        boolean isMain = RunProcesses.isMainProcess(runs, shell);
        if (shell == null && !runs.isEmpty() && !isMain) {
            warnings.accept(Diagnostic.warning(
                            step.span(),
                            "the image has no /bin/sh, so this step gets the engine's umask, which may be 0")
                    .withHelp("check the modes of the files that it makes, or use --backend buildkit"));
        }
        List<String> mounts = HostConfigs.mounts(runs, config).stream()
                .filter(mount -> mount.kind() != Mount.Kind.SECRET)
                .map(RunMount::path)
                .toList();
        this.mountPoints = new MountPoints(
                docker,
                parent.snapshot(),
                mounts,
                isMain ? config.resolve(runs.get(0)).workdir() : "/");
        this.processes = new RunProcesses(docker, request, parent, runs, shell, labels);
        this.container = processes.container();
    }

    void makeDirectory(NewDirectory directory) {
        change(files -> FileCopier.makeDirectory(directory, files));
    }

    void copy(Copy copy, List<CopySource> sources) {
        change(files -> FileCopier.copy(copy, sources, config.workdir(), files));
    }

    /** From a container, which sends only what is asked for, unless the engine's own files would be in the way. */
    void copy(Copy copy, SnapshotImage image) {
        String path = ImagePaths.resolve(image.config().workdir(), copy.source());
        Consumer<FileTree> copyFrom = files -> copy(copy, CopySource.find(files, "/", path, mtime -> mtime));
        try (Container source = Container.toRead(docker, image.snapshot());
                ContainerFiles files = source.files()) {
            String fixed = Glob.fixedPart(path);
            if (ContainerFiles.showsImageAt(fixed) && ContainerFiles.showsImageAt(files.resolve(fixed))) {
                copyFrom.accept(files);
                return;
            }
        }
        try (FlatImage saved = docker.saveLayers(image.snapshot())) {
            copyFrom.accept(saved.read());
        }
    }

    void run(Run step, Output output) throws InterruptedException {
        ResolvedRun run = config.resolve(step);
        if (!container.isStarted()) {
            prepare(run);
        } else if (!processes.canEnter(run.workdir())) {
            change(files -> makeWorkdir(run, files));
        }
        processes.run(run, output);
    }

    /** Before the first run: its working directory, and the caches and secrets of all the runs. */
    private void prepare(ResolvedRun first) {
        upload(files -> {
            Owner user = makeWorkdir(first, files);
            mountPoints.keep(files.entries());
            List<String> caches = new ArrayList<>();
            Map<String, Secret> wanted = new TreeMap<>();
            for (Run run : runs) {
                for (RunMount mount : config.resolve(run).mounts()) {
                    switch (mount.kind()) {
                        case CACHE -> caches.add(files.resolve(mount.path()));
                        case SECRET ->
                            wanted.put(
                                    files.resolve(mount.path()),
                                    Objects.requireNonNull(request.secrets().get(mount.id())));
                        case SSH, SECRET_ENV, TMPFS, BIND -> {}
                    }
                }
            }
            // As with BuildKit, any user may write to a cache.
            caches.forEach(path -> files.put(FileEntry.directory(path, 0777, Owner.ROOT, Instant.now())));
            secrets.add(wanted, user, caches, files);
        });
    }

    /** Gives the user of the run, who owns the directories that were missing. */
    private Owner makeWorkdir(ResolvedRun run, Changes files) {
        Owner user = new Accounts(files).ofProcess(run.user());
        files.makeDirectories(files.resolve(run.workdir()), user);
        return user;
    }

    /** Makes changes that belong in the layer. */
    private void change(Consumer<Changes> edit) {
        upload(edit.andThen(changes -> mountPoints.keep(changes.entries())));
    }

    private void upload(Consumer<Changes> edit) {
        changedWhileRunning |= container.isStarted();
        try (ContainerFiles files = container.files()) {
            Changes changes =
                    Changes.toContainer(container.isStarted() ? files : mountPoints.hiddenIn(files), Instant.now());
            edit.accept(changes);
            files.add(changes.entries());
        }
    }

    /** Whether the layer needs the {@link StubRemover}. */
    boolean wasChangedWhileRunning() {
        return changedWhileRunning;
    }

    /** Removes the secrets. Returns an edit if a commit of the container cannot be used as it is. */
    Optional<LayerEdit> finish() throws InterruptedException {
        Set<String> stubs = mountPoints.leftOver();
        stubs.addAll(secrets.remove(container));
        List<FileEntry> additions = processes.writtenToMounts();
        if (stubs.isEmpty() && additions.isEmpty() && !processes.leaksIntoCommit()) {
            return Optional.empty();
        } else if (changedWhileRunning) {
            stubs.addAll(NetworkFiles.PATHS);
        }
        return Optional.of(new LayerEdit(stubs, additions));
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
