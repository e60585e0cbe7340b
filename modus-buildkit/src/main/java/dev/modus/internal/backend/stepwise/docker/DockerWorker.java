package dev.modus.internal.backend.stepwise.docker;

import dev.modus.build.BuildRequest;
import dev.modus.build.ProgressListener;
import dev.modus.internal.backend.stepwise.StepInputs;
import dev.modus.internal.backend.stepwise.StepReport;
import dev.modus.internal.backend.stepwise.StepWorker;
import dev.modus.internal.concurrent.KeyedLock;
import dev.modus.internal.files.context.BuildContext;
import dev.modus.internal.files.copy.CopySource;
import dev.modus.internal.files.layer.DiskCache;
import dev.modus.internal.image.config.ImageConfig;
import dev.modus.internal.image.oci.Digest;
import dev.modus.internal.image.oci.Json;
import dev.modus.internal.step.ResolvedPart;
import dev.modus.internal.step.WorkingDirectory;
import dev.modus.plan.Copy;
import dev.modus.plan.From;
import dev.modus.plan.ImageReference;
import dev.modus.plan.Layer;
import dev.modus.plan.Platform;
import dev.modus.plan.Run;
import dev.modus.plan.Setting;
import dev.modus.plan.Step;
import dev.modus.source.Diagnostic;
import dev.modus.source.ModusException;
import java.io.IOException;
import java.security.MessageDigest;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;

/** Does the steps of the Engine API builder: one container and one commit for each layer that is not cached. */
final class DockerWorker implements StepWorker<SnapshotImage> {
    private final BuildRequest request;
    private final ProgressListener progress;
    private final EngineClient docker;
    private final EngineBases bases;
    private final Snapshots snapshots;
    private final DiskCache diskCache;
    private final BuildContext context;
    // Steps that differ only in what a layer does not depend on, such as a label, have one key and are done once.
    private final KeyedLock building = new KeyedLock();
    private final Set<String> builtNow = ConcurrentHashMap.newKeySet();

    DockerWorker(
            BuildRequest request,
            ProgressListener progress,
            EngineClient docker,
            EngineBases bases,
            Snapshots snapshots,
            DiskCache diskCache) {
        this.request = request;
        this.progress = progress;
        this.docker = docker;
        this.bases = bases;
        this.snapshots = snapshots;
        this.diskCache = diskCache;
        this.context = BuildContext.open(request.context(), progress::notice);
    }

    @Override
    public SnapshotImage from(From from, Platform platform, StepReport report) throws InterruptedException {
        if (from.isScratch()) {
            report.cached();
            return new SnapshotImage(ImageConfig.scratch(platform), snapshots.empty());
        }
        EngineBases.Found base = bases.find(ImageReference.parse(from.reference()), platform, request.pull(), progress);
        if (base.local()) {
            report.cached();
        }
        ImageConfig config = ImageConfig.parse(Json.bytes(base.metadata().config()), from.reference());
        report.checkBase(config, platform, docker.engine().platform());
        return new SnapshotImage(config, snapshots.ofBase(base.metadata()));
    }

    @Override
    public ImageConfig config(SnapshotImage image) {
        return image.config();
    }

    @Override
    public SnapshotImage set(Setting setting, SnapshotImage parent) {
        return new SnapshotImage(parent.config().with(setting), parent.snapshot());
    }

    @Override
    public SnapshotImage layer(
            Step step, SnapshotImage parent, StepInputs<SnapshotImage> inputs, List<String> keys, StepReport report)
            throws IOException, InterruptedException {
        Function<Step, SnapshotImage> images = inputs::image;
        String key = key(step, parent, images, keys, report);
        Snapshot snapshot = building.holding(key, () -> {
            boolean again = (request.noCache() || step.caching().disabled()) && !builtNow.contains(key);
            Optional<Snapshot> cached = again ? Optional.empty() : snapshots.find(key, parent.snapshot());
            if (cached.isPresent()) {
                report.cached();
                return cached.get();
            }
            Snapshot made = make(step, parent, images, key, report);
            builtNow.add(key);
            return made;
        });
        return new SnapshotImage(parent.config().after(step), snapshot);
    }

    private String key(
            Step step, SnapshotImage parent, Function<Step, SnapshotImage> images, List<String> keys, StepReport report)
            throws IOException {
        StepKey key = new StepKey(parent, keys);
        for (ResolvedPart resolved :
                WorkingDirectory.parts(step, parent.config().runDefaults())) {
            Step part = resolved.step();
            report.workingOn(part);
            key.addDirectory(resolved.workdir());
            key = switch (((Layer) part.action()).kind()) {
                case RUN -> key.addRun((Run) part.action(), request);
                case COPY -> addCopy(key, (Copy) part.action(), images);
                case WRITE, MKDIR ->
                    throw new ModusException(Diagnostic.error(part.span(), "this builder cannot do " + part));
                case MERGE -> throw new IllegalArgumentException("a merge has no merge among its parts");
            };
        }
        report.workingOn(step);
        return key.finish();
    }

    private StepKey addCopy(StepKey key, Copy copy, Function<Step, SnapshotImage> images) throws IOException {
        return copy.image() != null
                ? key.addCopy(copy, images.apply(copy.image()))
                : key.addCopy(copy, inContext(copy), copy.source() + " " + context.directory(), diskCache);
    }

    private Snapshot make(
            Step step, SnapshotImage parent, Function<Step, SnapshotImage> images, String key, StepReport report)
            throws InterruptedException {
        try (StepContainer container =
                new StepContainer(docker, request, parent, step, Snapshots.labels(key), progress::notice)) {
            for (ResolvedPart part :
                    WorkingDirectory.parts(step, parent.config().runDefaults())) {
                report.workingOn(part.step());
                if (part.workdir() != null) {
                    container.makeDirectory(part.workdir());
                }
                work(part.step(), container, images, report).run();
            }
            report.workingOn(step);
            Optional<LayerEdit> edit = container.finish();
            if (edit.isPresent()) {
                return snapshots.edited(key, container.commit(Snapshots.UNFINISHED), parent.snapshot(), edit.get());
            }
            Snapshot made = snapshots.committed(key, container.commit(Map.of()), parent.snapshot());
            Optional<StubRemover.Layer> repaired = container.wasChangedWhileRunning()
                    ? new StubRemover(docker, diskCache).repair(made)
                    : Optional.empty();
            return repaired.isPresent() ? snapshots.amended(key, made, repaired.get()) : made;
        }
    }

    private interface PartWork {
        void run() throws InterruptedException;
    }

    private PartWork work(Step part, StepContainer container, Function<Step, SnapshotImage> images, StepReport report) {
        return switch (((Layer) part.action()).kind()) {
            case RUN -> () -> container.run((Run) part.action(), report.log()::write);
            case COPY -> () -> copy((Copy) part.action(), container, images);
            case WRITE, MKDIR ->
                throw new ModusException(Diagnostic.error(part.span(), "this builder cannot do " + part));
            case MERGE -> throw new IllegalArgumentException("a merge has no merge among its parts");
        };
    }

    private void copy(Copy copy, StepContainer container, Function<Step, SnapshotImage> images) {
        if (copy.image() == null) {
            container.copy(copy, inContext(copy));
        } else {
            container.copy(copy, images.apply(copy.image()));
        }
    }

    @Override
    public String probe(Step probe, SnapshotImage parent, StepReport report) throws InterruptedException {
        MessageDigest printed = Digest.sha256();
        try (StepContainer container = new StepContainer(docker, request, parent, probe, Map.of(), progress::notice)) {
            container.run((Run) probe.action(), (stream, chunk) -> {
                report.log().write(stream, chunk);
                if (stream == 1) {
                    printed.update(chunk);
                }
            });
        }
        return Digest.of(printed).toString();
    }

    private List<CopySource> inContext(Copy copy) {
        return CopySource.find(context, "/", copy.source(), mtime -> mtime);
    }
}
