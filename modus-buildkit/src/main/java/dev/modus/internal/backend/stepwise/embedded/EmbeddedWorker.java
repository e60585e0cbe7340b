package dev.modus.internal.backend.stepwise.embedded;

import dev.modus.build.BuildRequest;
import dev.modus.build.ProgressListener;
import dev.modus.internal.backend.FoundImage;
import dev.modus.internal.backend.stepwise.SourceFiles;
import dev.modus.internal.backend.stepwise.StepInputs;
import dev.modus.internal.backend.stepwise.StepReport;
import dev.modus.internal.backend.stepwise.StepWorker;
import dev.modus.internal.files.copy.Changes;
import dev.modus.internal.files.copy.CopySource;
import dev.modus.internal.files.copy.FileCopier;
import dev.modus.internal.files.copy.Unpacker;
import dev.modus.internal.files.layer.TarItem;
import dev.modus.internal.files.tree.FileEntry;
import dev.modus.internal.image.config.ImageConfig;
import dev.modus.internal.image.oci.Digest;
import dev.modus.internal.image.oci.Manifest;
import dev.modus.internal.step.ResolvedPart;
import dev.modus.internal.step.WorkingDirectory;
import dev.modus.internal.util.Text;
import dev.modus.plan.Copy;
import dev.modus.plan.From;
import dev.modus.plan.ImageReference;
import dev.modus.plan.Layer;
import dev.modus.plan.Mkdir;
import dev.modus.plan.Platform;
import dev.modus.plan.Setting;
import dev.modus.plan.Step;
import dev.modus.plan.Write;
import dev.modus.source.Diagnostic;
import dev.modus.source.ModusException;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;

/** Does the steps of the embedded builder. Neither this machine's clock nor its mtimes get into an image. */
final class EmbeddedWorker implements StepWorker<PendingImage> {
    /** Stands in for SOURCE_DATE_EPOCH. ZIP files hold no earlier date, and many tools take 0 to mean none. */
    private static final Instant DEFAULT_TIME = Instant.ofEpochSecond(315_619_200);

    private final BuildRequest request;
    private final EmbeddedBases bases;
    private final LayerStore layers;
    private final SourceFiles context;
    private final Instant now;

    EmbeddedWorker(BuildRequest request, ProgressListener progress, EmbeddedBases bases, LayerStore layers) {
        this.request = request;
        this.bases = bases;
        this.layers = layers;
        this.context = SourceFiles.openContext(request, progress);
        this.now = Objects.requireNonNullElse(request.sourceDateEpoch(), DEFAULT_TIME);
    }

    @Override
    public PendingImage from(From from, Platform platform, StepReport report) {
        if (from.isScratch()) {
            report.cached();
            return new PendingImage(ImageConfig.scratch(platform).createdAt(now), LayerStack.EMPTY);
        }
        ImageReference name = ImageReference.parse(from.reference());
        EmbeddedBases.Found base = bases.find(name, platform, request.pull());
        if (base.local()) {
            report.cached();
        }
        Manifest manifest = base.manifest();
        ImageConfig config = ImageConfig.parse(bases.read(manifest.config()), from.reference());
        report.foundImage(new FoundImage(config, platform, base.digest(), false), Platform.host());
        return new PendingImage(config.createdAt(now), stack(manifest, config.diffIds(), from));
    }

    private static LayerStack stack(Manifest manifest, List<String> diffIds, From from) {
        if (diffIds.size() != manifest.layers().size()) {
            throw new ModusException(Diagnostic.error(
                    null,
                    from.reference() + " is no sound image: its manifest lists "
                            + Text.count(manifest.layers().size(), "layer") + " and its config " + diffIds.size()));
        }
        LayerStack stack = LayerStack.EMPTY;
        for (int i = 0; i < diffIds.size(); i++) {
            stack = stack.plus(new StoredLayer(manifest.layers().get(i), Digest.parse(diffIds.get(i))));
        }
        return stack;
    }

    @Override
    public PendingImage set(Setting setting, PendingImage parent) {
        return parent.with(setting);
    }

    @Override
    public ImageConfig config(PendingImage image) {
        return image.config();
    }

    @Override
    public PendingImage layer(
            Step step, PendingImage parent, StepInputs<PendingImage> inputs, List<String> keys, StepReport report)
            throws IOException, InterruptedException {
        Changes changes = Changes.toImage(parent.stack().files(layers), now);
        ImageConfig config = parent.config();
        List<String> origin = new ArrayList<>(keys);
        try (Unpacker unpacker = new Unpacker(layers.tempDirectory())) {
            for (ResolvedPart resolved : WorkingDirectory.parts(step, config.runDefaults())) {
                Step part = resolved.step();
                report.workingOn(part);
                if (resolved.workdir() != null) {
                    FileCopier.makeDirectory(resolved.workdir(), changes);
                }
                origin.add(
                        switch (((Layer) part.action()).kind()) {
                            case COPY -> copy((Copy) part.action(), config.workdir(), inputs, changes, unpacker);
                            case WRITE -> {
                                FileCopier.write((Write) part.action(), config.workdir(), changes);
                                yield "write";
                            }
                            case MKDIR -> {
                                FileCopier.mkdir((Mkdir) part.action(), config.workdir(), config.user(), changes);
                                yield "mkdir";
                            }
                            case RUN, MERGE ->
                                throw new IllegalArgumentException("the embedded builder cannot do " + part);
                        });
            }
            report.workingOn(step);
            LayerStore.Provided provided = layers.provide(
                    TarItem.of(changes.asLayer().stream().map(this::clamped).toList()),
                    Text.literal("layer", origin),
                    request.noCache() || step.caching().disabled(),
                    report::missed);
            if (provided.reused()) {
                report.cached();
            }
            return new PendingImage(config.after(step), parent.stack().plus(provided.layer()));
        }
    }

    /** Does a copy, and returns a text that says where its files came from. */
    private String copy(Copy copy, String workdir, StepInputs<PendingImage> inputs, Changes changes, Unpacker unpacker)
            throws InterruptedException {
        Step source = copy.image();
        SourceFiles files = source == null ? context : inputs.files(source);
        List<CopySource> found;
        String origin;
        if (files != null) {
            found = CopySource.find(files.tree(), "/", copy, mtime -> files.hasOwnTimes() ? mtime : now);
            origin = files.origin();
        } else {
            PendingImage image = inputs.image(Objects.requireNonNull(source));
            found = CopySource.find(image.stack().files(layers), image.config().workdir(), copy, mtime -> mtime);
            origin = image.stack().layers().stream()
                    .map(StoredLayer::blob)
                    .toList()
                    .toString();
        }
        FileCopier.copy(copy, found, workdir, changes, unpacker);
        return String.join(" ", copy.sources()) + " " + origin;
    }

    private FileEntry clamped(FileEntry entry) {
        return request.sourceDateEpoch() != null && entry.mtime().isAfter(now) ? entry.withMtime(now) : entry;
    }
}
