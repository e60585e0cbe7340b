package dev.modus.docker;

import dev.modus.build.BuildRequest;
import dev.modus.copy.Accounts;
import dev.modus.copy.Changes;
import dev.modus.copy.CopySource;
import dev.modus.copy.FileCopier;
import dev.modus.image.ImageConfig;
import dev.modus.plan.Copy;
import dev.modus.plan.ImagePaths;
import dev.modus.plan.Run;
import dev.modus.plan.Sandbox;
import dev.modus.source.Diagnostic;
import dev.modus.source.ModusException;
import dev.modus.source.Text;
import dev.modus.tree.ByteContent;
import dev.modus.tree.FileEntry;
import dev.modus.tree.Owner;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The one container in which the runs and copies of a step are done. */
final class StepContainer implements AutoCloseable {
    private final EngineClient docker;
    private final BuildRequest request;
    private final ImageConfig config;

    private final Container container;

    StepContainer(EngineClient docker, BuildRequest request, Stage parent, List<Run> runs, Map<String, String> labels) {
        this.docker = docker;
        this.request = request;
        this.config = parent.config();
        List<String> waiter = runs.isEmpty() ? Container.WAITING_SHELL : waiter(parent);
        this.container =
                Container.create(docker, parent.snapshot(), waiter, HostConfigs.of(runs, config, request), labels);
    }

    /** In an image with no {@code /bin/sh}, its own shell waits: without its last word, which would be {@code -c}. */
    private List<String> waiter(Stage parent) {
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
        try (ContainerFiles files = container.files()) {
            Changes changes = Changes.toContainer(files, Instant.now());
            FileCopier.copy(copy, sources, config.workdir(), changes);
            files.add(changes.entries());
        }
    }

    void copy(Copy copy, Stage image) {
        try (Container source = Container.toRead(docker, image.snapshot());
                ContainerFiles files = source.files()) {
            copy(copy, CopySource.find(files, image.config().workdir(), copy.source(), mtime -> mtime));
        }
    }

    void run(Run run, Container.Output output) throws InterruptedException {
        container.start();
        List<FileEntry> lent = prepare(run);
        List<String> environment = new ArrayList<>(config.environment(run));
        if (run.sandbox().ssh() && !run.env().containsKey("SSH_AUTH_SOCK")) {
            environment.removeIf(variable -> variable.startsWith("SSH_AUTH_SOCK="));
            environment.add("SSH_AUTH_SOCK=" + HostConfigs.SSH_AGENT);
        }
        long code = container.run(
                new Container.Invocation(config.command(run), environment, config.workdir(run), config.user(run)),
                output);
        if (code != 0) {
            throw fault("exit code " + code, null);
        }
        takeBack(lent);
    }

    /** Makes the working directory, opens the caches and lays out the secrets. Gives what must go before the commit. */
    private List<FileEntry> prepare(Run run) {
        try (ContainerFiles files = container.files()) {
            Owner user = new Accounts(files).ofProcess(config.user(run));
            Changes changes = Changes.toImage(files, Instant.now());
            changes.makeDirectories(changes.resolve(config.workdir(run)), user);
            List<String> caches = run.sandbox().caches().stream()
                    .map(path -> locate(path, run, changes))
                    .toList();
            // As with BuildKit, any user may write to a cache.
            caches.forEach(path -> changes.put(FileEntry.directory(path, 0777, Owner.ROOT, Instant.now())));
            List<FileEntry> kept = changes.entries();
            for (Sandbox.Secret secret : run.sandbox().secrets()) {
                String path = locate(secret.path(), run, changes);
                if (caches.stream().anyMatch(cache -> path.startsWith(cache + "/"))) {
                    throw noPlaceForSecret(path, "in a cache that other steps can read");
                } else if (files.find(path) != null) {
                    throw noPlaceForSecret(path, "where the image has a file");
                }
                byte[] value = Objects.requireNonNull(request.secrets().get(secret.id()))
                        .reveal();
                changes.makeDirectories(FileEntry.parentOf(path), Owner.ROOT);
                changes.put(FileEntry.file(path, 0400, user, Instant.now(), new ByteContent(value)));
            }
            files.add(changes.entries());
            return changes.entries().stream()
                    .filter(entry -> !kept.contains(entry))
                    .toList();
        }
    }

    private String locate(String path, Run run, Changes files) {
        return files.resolve(ImagePaths.resolve(config.workdir(run), path));
    }

    private static ModusException noPlaceForSecret(String path, String place) {
        return fault(
                "this builder cannot put a secret at " + Text.quote(path) + ", " + place,
                "choose another path, or use --backend buildkit");
    }

    /** The API cannot delete a file, so the image's own {@code rm} does, and is not taken at its word. */
    private void takeBack(List<FileEntry> lent) throws InterruptedException {
        List<String> secrets = new ArrayList<>();
        List<String> directories = new ArrayList<>();
        lent.forEach(entry -> (entry.isDirectory() ? directories : secrets).add(0, entry.path()));
        runAsRoot(List.of("rm", "-f"), secrets);
        runAsRoot(List.of("rmdir"), directories);
        try (ContainerFiles files = container.files()) {
            for (String path : secrets) {
                if (files.find(path) != null) {
                    throw fault(
                            "cannot remove the secret at " + Text.quote(path) + ", so the layer is not kept",
                            "this builder needs `rm` in the image; or use --backend buildkit");
                }
            }
        }
    }

    private void runAsRoot(List<String> program, List<String> paths) throws InterruptedException {
        if (!paths.isEmpty()) {
            List<String> command = new ArrayList<>(program);
            command.addAll(paths);
            container.run(new Container.Invocation(command, List.of(), "/", "0:0"), (stream, chunk) -> {});
        }
    }

    private static ModusException fault(String message, @Nullable String help) {
        return new ModusException(Diagnostic.error(null, message).withHelp(help));
    }

    /** Gives the id of an image with one more layer. */
    String commit() {
        return container.commit();
    }

    @Override
    public void close() {
        container.close();
    }
}
