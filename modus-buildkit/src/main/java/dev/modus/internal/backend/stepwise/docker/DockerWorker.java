package dev.modus.internal.backend.stepwise.docker;

import dev.modus.build.BuildRequest;
import dev.modus.build.ProgressListener;
import dev.modus.internal.backend.FoundImage;
import dev.modus.internal.backend.stepwise.SourceFiles;
import dev.modus.internal.backend.stepwise.StepInputs;
import dev.modus.internal.backend.stepwise.StepReport;
import dev.modus.internal.backend.stepwise.StepWorker;
import dev.modus.internal.concurrent.KeyedLock;
import dev.modus.internal.files.copy.Unpacker;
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
import dev.modus.plan.Mkdir;
import dev.modus.plan.Platform;
import dev.modus.plan.Run;
import dev.modus.plan.Setting;
import dev.modus.plan.Step;
import dev.modus.plan.Write;
import java.io.IOException;
import java.security.MessageDigest;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** Does the steps of the Engine API builder: one container and one commit for each layer that is not cached. */
final class DockerWorker implements StepWorker<SnapshotImage> {
    private final BuildRequest request;
    private final ProgressListener progress;
    private final EngineClient docker;
    private final EngineBases bases;
    private final Snapshots snapshots;
    private final DiskCache diskCache;
    private final StepContainers containers;
    private final Commits commits;
    private final SourceFiles context;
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
        this.containers = new StepContainers(docker, request, progress);
        this.commits = new Commits(docker, snapshots, diskCache);
        this.context = SourceFiles.openContext(request, progress);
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
        boolean classicStore = !docker.engine().usesContainerdStore();
        report.foundImage(
                new FoundImage(config, platform, base.id(), classicStore),
                docker.engine().platform());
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
        RunInputs.check(step, request, docker.engine());
        StepSources sources = new StepSources(docker, context, inputs, diskCache);
        String key = key(step, parent, sources, keys, report);
        Snapshot snapshot = building.holding(key, () -> {
            boolean again = (request.noCache() || step.caching().disabled()) && !builtNow.contains(key);
            Optional<Snapshot> cached = again ? Optional.empty() : snapshots.find(key, parent.snapshot());
            if (cached.isPresent()) {
                report.cached();
                return cached.get();
            }
            report.missed();
            Snapshot made = make(step, parent, sources, key, report);
            builtNow.add(key);
            return made;
        });
        return new SnapshotImage(parent.config().after(step), snapshot);
    }

    private String key(Step step, SnapshotImage parent, StepSources sources, List<String> keys, StepReport report)
            throws IOException {
        StepKey key = new StepKey(parent, keys);
        key.addStart(step);
        for (ResolvedPart part : WorkingDirectory.parts(step, parent.config().runDefaults())) {
            report.workingOn(part.step());
            key.addDirectory(part.workdir());
            key.addPart(LinkedCopies.asBuilt(part.step(), docker.engine()), request, sources);
        }
        report.workingOn(step);
        return key.finish();
    }

    private Snapshot make(Step step, SnapshotImage parent, StepSources sources, String key, StepReport report)
            throws IOException, InterruptedException {
        return containers.use(
                new StepContainers.Setup(step, parent, sources, Snapshots.labels(key)), report, container -> {
                    for (ResolvedPart part :
                            WorkingDirectory.parts(step, parent.config().runDefaults())) {
                        report.workingOn(part.step());
                        if (part.workdir() != null) {
                            container.makeDirectory(part.workdir());
                        }
                        work(LinkedCopies.asBuilt(part.step(), docker.engine()), container, sources, report)
                                .run();
                    }
                    report.workingOn(step);
                    return commits.commit(key, container, parent.snapshot());
                });
    }

    private interface PartWork {
        void run() throws IOException, InterruptedException;
    }

    private PartWork work(Layer part, StepContainer container, StepSources sources, StepReport report) {
        return switch (part.kind()) {
            case RUN -> () -> container.run((Run) part, report.log()::write);
            case COPY -> () -> copy((Copy) part, container, sources);
            case WRITE -> () -> container.write((Write) part);
            case MKDIR -> () -> container.mkdir((Mkdir) part);
            case MERGE -> throw new IllegalArgumentException("a merge has no merge among its parts");
        };
    }

    private void copy(Copy copy, StepContainer container, StepSources sources) throws IOException {
        try (Unpacker unpacker = new Unpacker(docker.tempLayout().layout().root())) {
            sources.readCopied(copy, found -> container.copy(copy, found, unpacker));
        }
    }

    @Override
    public String probe(Step probe, SnapshotImage parent, StepReport report) throws IOException, InterruptedException {
        RunInputs.check(probe, request, docker.engine());
        StepSources sources = new StepSources(docker, context, null, diskCache);
        return containers.use(new StepContainers.Setup(probe, parent, sources, Map.of()), report, container -> {
            MessageDigest printed = Digest.sha256();
            container.run((Run) probe.action(), (stream, chunk) -> {
                report.log().write(stream, chunk);
                if (stream == 1) {
                    printed.update(chunk);
                }
            });
            return Digest.of(printed).toString();
        });
    }
}
