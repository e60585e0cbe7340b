package dev.modus.internal.backend.stepwise.docker;

import dev.modus.internal.backend.stepwise.SourceFiles;
import dev.modus.internal.backend.stepwise.StepInputs;
import dev.modus.internal.files.copy.CopySource;
import dev.modus.internal.files.layer.DiskCache;
import dev.modus.internal.files.layer.FlatImage;
import dev.modus.internal.files.tree.FileEntry;
import dev.modus.internal.files.tree.FileTree;
import dev.modus.internal.files.tree.Glob;
import dev.modus.internal.util.ImagePaths;
import dev.modus.internal.util.Text;
import dev.modus.plan.Copy;
import dev.modus.plan.Mount;
import dev.modus.plan.Step;
import dev.modus.source.Diagnostic;
import dev.modus.source.ModusException;
import java.io.IOException;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The files that a step copies or mounts. A source is another step, or null for the build context. */
final class StepSources implements StepKey.Sources {
    /** Reads files, in which relative paths start at {@code workdir}. They cannot be read once it returns. */
    private interface Reader<R> {
        R read(FileTree files, String workdir) throws IOException;
    }

    private final EngineClient docker;
    private final SourceFiles context;
    private final @Nullable StepInputs<SnapshotImage> inputs;
    private final DiskCache diskCache;

    /** {@code inputs} is null for a cache probe, which reads no other step. */
    StepSources(
            EngineClient docker, SourceFiles context, @Nullable StepInputs<SnapshotImage> inputs, DiskCache diskCache) {
        this.docker = docker;
        this.context = context;
        this.inputs = inputs;
        this.diskCache = diskCache;
    }

    @Override
    public @Nullable SnapshotImage image(@Nullable Step source) {
        return source == null || inputs().files(source) != null ? null : inputs().image(source);
    }

    private SourceFiles files(@Nullable Step source) {
        return source == null ? context : Objects.requireNonNull(inputs().files(source));
    }

    private StepInputs<SnapshotImage> inputs() {
        return Objects.requireNonNull(inputs);
    }

    /** Reads paths of a source. An image is read from a container, which sends only what is asked for, if that is possible. */
    private <R> R read(@Nullable Step source, List<String> paths, boolean exactDirectories, Reader<R> reader)
            throws IOException {
        SnapshotImage image = image(source);
        if (image == null) {
            return reader.read(files(source).tree(), "/");
        }
        String workdir = image.config().workdir();
        try (SnapshotFiles files = new SnapshotFiles(docker, image.snapshot(), exactDirectories)) {
            // Podman gives all files that it sends from a container to the container's user.
            if (!docker.engine().isPodman()
                    && paths.stream()
                            .map(path -> Glob.fixedPart(ImagePaths.resolve(workdir, path)))
                            .allMatch(fixed -> ContainerFiles.showsImageAt(fixed)
                                    && ContainerFiles.showsImageAt(files.resolve(fixed)))) {
                return reader.read(files, workdir);
            }
        }
        try (FlatImage saved = docker.saveLayers(image.snapshot())) {
            return reader.read(saved.read(), workdir);
        }
    }

    /** Hands what a copy reads to a consumer. */
    void readCopied(Copy copy, Consumer<List<CopySource>> use) throws IOException {
        read(copy.image(), copy.sources(), copy.options().parents(), (files, workdir) -> {
            List<CopySource> found = CopySource.find(files, workdir, copy, mtime -> mtime);
            use.accept(found);
            return found;
        });
    }

    /** Hands the file or the directory of a bind mount to a function. */
    <R> R readMounted(Mount bind, Function<CopySource, R> use) throws IOException {
        return read(
                bind.image(),
                List.of(bind.source()),
                true,
                (files, workdir) -> use.apply(mounted(bind, files, workdir)));
    }

    private static CopySource mounted(Mount bind, FileTree files, String workdir) {
        List<CopySource> found = CopySource.find(files, workdir, bind.source(), mtime -> mtime);
        if (found.size() != 1) {
            throw new ModusException(Diagnostic.error(
                    null,
                    "a mount needs one file or directory, but " + Text.quote(bind.source()) + " matches "
                            + found.size()));
        }
        CopySource only = found.get(0);
        FileEntry top = only.entry();
        // As on BuildKit, the mode of the user's checkout never reaches a run. Fingerprints rely on that.
        return top.path().equals("/") ? new CopySource(top.withAccess(0755, top.owner()), only.contents()) : only;
    }

    @Override
    public String digest(Copy copy) throws IOException {
        SourceFiles files = files(copy.image());
        return StepKey.digest(
                CopySource.find(files.tree(), "/", copy, mtime -> mtime),
                String.join(" ", copy.sources()) + " " + files.origin(),
                diskCache);
    }

    /** An image never changes, so the digest of its files is noted and they are not read again. */
    @Override
    public String digest(Mount bind) throws IOException {
        SnapshotImage image = image(bind.image());
        if (image == null) {
            return digest(bind, bind.source() + " " + files(bind.image()).origin());
        }
        String note = "mounted " + image.snapshot().id() + " "
                + ImagePaths.resolve(image.config().workdir(), bind.source());
        String digest = diskCache.getText(note).orElse(null);
        if (digest == null) {
            digest = digest(bind, note);
            diskCache.putText(note, digest);
        }
        return digest;
    }

    private String digest(Mount bind, String origin) throws IOException {
        return read(
                bind.image(),
                List.of(bind.source()),
                true,
                (files, workdir) -> StepKey.digest(List.of(mounted(bind, files, workdir)), origin, diskCache));
    }
}
