package dev.modus.internal.backend.buildkit.llb;

import dev.modus.internal.backend.buildkit.wire.Llb.Op;
import dev.modus.internal.backend.buildkit.wire.Llb.SourceOp;
import dev.modus.plan.Base;
import dev.modus.plan.Download;
import dev.modus.plan.Git;
import dev.modus.plan.Platform;
import dev.modus.plan.Step;
import dev.modus.source.Diagnostic;
import dev.modus.source.ModusException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Compiles a plan into a {@link LlbGraph}. The same plan, bases and setup give the same ops. */
public final class LlbCompiler {
    /**
     * Everything that the ops depend on, apart from the plan and its base images.
     *
     * @param folders gives the tree of a directory that the client serves
     * @param features what the engine can do
     * @param buildId different in each build; only steps that must run every time depend on it
     */
    public record Setup(
            Function<LocalFolder, LlbOutput> folders,
            RemoteSources.Logins logins,
            RunOptions runs,
            Set<LlbFeature> features,
            String buildId) {
        boolean has(LlbFeature feature) {
            return features.contains(feature);
        }
    }

    private final LlbGraph graph;
    private final ExpandedPlan plan;
    private final Setup setup;
    private final Map<Step, ImageState> images = new HashMap<>();
    private final List<NamedOwner> namedOwners = new ArrayList<>();
    private final List<MergedCopy> mergedCopies = new ArrayList<>();
    private final List<EngineDirectory> engineDirectories = new ArrayList<>();

    /** Compiles the steps that it can. A step that is refused goes to {@code refused}, and those that need it are left out. */
    public LlbCompiler(LlbGraph graph, ExpandedPlan plan, Setup setup, BiConsumer<Step, ModusException> refused) {
        this.graph = graph;
        this.plan = plan;
        this.setup = setup;
        for (Step step : plan.steps()) {
            try {
                if (step.inputs().stream().allMatch(this::has)) {
                    images.put(step, new ImageState(files(step), plan.config(step)));
                }
            } catch (ModusException e) {
                refused.accept(step, e);
            }
        }
    }

    private @Nullable LlbOutput files(Step step) {
        return switch (step.action().type()) {
            case BASE -> base(step);
            case LAYER ->
                new LayerCompiler(new LayerScope(graph, plan, this, setup, plan.platform(step)))
                        .compile(plan.plain(step), image(Objects.requireNonNull(step.parent())));
            case SETTING -> source(Objects.requireNonNull(step.parent())).files();
        };
    }

    private @Nullable LlbOutput base(Step step) {
        Base base = (Base) step.action();
        BaseImage image = plan.base(step);
        if (image != null) {
            return image.isScratch() ? null : pulled(step, image);
        }
        return switch (base.kind()) {
            case FROM -> null;
            case DOWNLOAD -> source(RemoteSources.download((Download) base, setup), null, step);
            case GIT -> source(RemoteSources.git(step, (Git) plan.plain(step).action(), setup), null, step);
            case NAMED_CONTEXT, FOLDER -> setup.folders().apply(new LocalFolder(base));
        };
    }

    private LlbOutput pulled(Step step, BaseImage base) {
        SourceOp.Builder source = SourceOp.newBuilder()
                .setIdentifier("docker-image://" + base.reference())
                .putAttrs("image.resolvemode", base.mode());
        return source(source, plan.platform(step), step);
    }

    private LlbOutput source(SourceOp.Builder source, @Nullable Platform platform, Step step) {
        return new LlbOutput(graph.add(Op.newBuilder().setSource(source), new Inputs(), platform, step), 0);
    }

    /** An op that does nothing but show a warning as its name. That works on engines too old for BuildKit's warnings. */
    public static LlbOutput warning(LlbGraph graph, Diagnostic warning) {
        String text = "warning: " + (warning.span() == null ? "" : warning.span() + ": ") + warning.message();
        return graph.addHelper(new FileOpBuilder(null).makeFile("/warning", text), text);
    }

    /** The same download without its checksum. It belongs to no step. */
    public LlbOutput unchecked(Download download) {
        return graph.addSource(RemoteSources.download(new Download(download.url(), null), setup), "download again");
    }

    /** Whether a step was compiled. */
    public boolean has(Step step) {
        return images.containsKey(step);
    }

    /** The image after a step of the plan, to build on or to export. */
    public ImageState image(Step step) {
        ImageState image = source(step);
        Step base = plan.folderBehind(step);
        if (base == null) {
            return image;
        }
        // The engine caches a client's directory by the session, and a copy of it by the files.
        FileOpBuilder copy = new FileOpBuilder(null).copy(image.files(), FileOpBuilder.copying("/", "/"));
        return new ImageState(new LlbOutput(graph.add(copy.op(), copy.inputs(), null, base), 0), image.config());
    }

    /** The image after a step, to copy or mount from. Of a client's directory it holds only what the plan reads. */
    public ImageState source(Step step) {
        return Objects.requireNonNull(images.get(step), "the step is not in the plan");
    }

    public List<NamedOwner> namedOwners() {
        return namedOwners;
    }

    public List<EngineDirectory> engineDirectories() {
        return engineDirectories;
    }

    public List<MergedCopy> mergedCopies() {
        return mergedCopies;
    }
}
