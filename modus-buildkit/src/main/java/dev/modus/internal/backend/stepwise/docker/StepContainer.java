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
import dev.modus.internal.step.ResolvedRun;
import dev.modus.internal.step.RunMount;
import dev.modus.internal.util.ImagePaths;
import dev.modus.plan.Copy;
import dev.modus.plan.Run;
import dev.modus.source.Diagnostic;
import dev.modus.source.ModusException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Consumer;

/** The one container in which the runs and copies of a step are done. */
final class StepContainer implements AutoCloseable {
    private final EngineClient docker;
    private final BuildRequest request;
    private final ImageConfig config;

    private final List<Run> runs;
    private final List<String> waiter;
    private final Container container;
    private final SecretFiles secrets = new SecretFiles();
    private boolean changedWhileRunning;

    StepContainer(
            EngineClient docker,
            BuildRequest request,
            SnapshotImage parent,
            List<Run> runs,
            Map<String, String> labels) {
        this.docker = docker;
        this.request = request;
        this.config = parent.config();
        this.runs = runs;
        this.waiter = runs.isEmpty() ? Container.WAITING_SHELL : waiter(parent);
        this.container =
                Container.create(docker, parent.snapshot(), waiter, HostConfigs.of(runs, config, request), labels);
    }

    /** The container's main process: {@code /bin/sh}, or in an image without one its own shell, less the final {@code -c}. */
    private List<String> waiter(SnapshotImage parent) {
        List<String> shell = parent.config().shell();
        if (shell.get(0).equals(Container.WAITING_SHELL.get(0))) {
            return Container.WAITING_SHELL;
        }
        try (Container image = Container.toRead(docker, parent.snapshot());
                ContainerFiles files = image.files()) {
            return files.find(files.resolve(Container.WAITING_SHELL.get(0))) != null
                    ? Container.WAITING_SHELL
                    : shell.subList(0, Math.max(1, shell.size() - 1));
        }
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

    void run(Run step, Container.Output output) throws InterruptedException {
        ResolvedRun run = config.resolve(step);
        if (!container.isStarted()) {
            prepare(run);
            start();
        } else if (!canEnter(run.workdir())) {
            change(files -> makeWorkdir(run, files));
        }
        long code = container.run(
                new Container.Invocation(run.command(), run.environment(), run.workdir(), run.user()), output);
        if (code != 0) {
            throw new ModusException(Diagnostic.error(null, "exit code " + code));
        }
    }

    /** Starts the container. The engine's error for a missing shell is hard to read, so it is put in our own words. */
    private void start() {
        try {
            container.start();
        } catch (ModusException e) {
            String shell = waiter.get(0);
            boolean missing = String.valueOf(e.getMessage()).contains("stat " + shell + ": no such file");
            throw missing
                    ? new ModusException(Diagnostic.error(null, "the image has no " + shell + " to run it with"), e)
                    : e;
        }
    }

    /** Asks a shell, because reading the files of a started container can leave stubs in the layer. */
    private boolean canEnter(String directory) throws InterruptedException {
        return directory.equals("/") || container.succeeds(waiter, directory);
    }

    /** Before the first run: its working directory, and the caches and secrets of all the runs. */
    private void prepare(ResolvedRun first) {
        change(files -> {
            Owner user = makeWorkdir(first, files);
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
                        case SSH -> {}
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

    private void change(Consumer<Changes> edit) {
        changedWhileRunning |= container.isStarted();
        try (ContainerFiles files = container.files()) {
            Changes changes = Changes.toContainer(files, Instant.now());
            edit.accept(changes);
            files.add(changes.entries());
        }
    }

    /** Whether the layer needs the {@link StubRemover}. */
    boolean wasChangedWhileRunning() {
        return changedWhileRunning;
    }

    /** Gives the id of an image with one more layer. */
    String commit() throws InterruptedException {
        secrets.remove(container);
        return container.commit();
    }

    @Override
    public void close() {
        container.close();
    }
}
