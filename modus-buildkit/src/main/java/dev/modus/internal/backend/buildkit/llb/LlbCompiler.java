package dev.modus.internal.backend.buildkit.llb;

import dev.modus.internal.backend.buildkit.wire.Llb.Op;
import dev.modus.internal.backend.buildkit.wire.Llb.SourceOp;
import dev.modus.internal.image.config.ImageConfig;
import dev.modus.plan.Base;
import dev.modus.plan.From;
import dev.modus.plan.Plan;
import dev.modus.plan.Platform;
import dev.modus.plan.Step;
import dev.modus.source.Diagnostic;
import dev.modus.source.ModusException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiConsumer;

/** Compiles a plan into a {@link LlbGraph}. The same plan, bases and setup give the same ops. */
public final class LlbCompiler {
    /**
     * Everything that the ops depend on, apart from the plan and its base images.
     *
     * @param buildId different in each build; only steps that must run every time depend on it
     */
    public record Setup(LlbOutput context, RunOptions runs, String buildId) {}

    private final Map<Step, ImageState> images = new HashMap<>();
    private final LayerCompiler layers;

    /**
     * Compiles every step of the plan.
     *
     * @param bases by the reference that a {@code from} gives
     * @throws ModusException for a merge that cannot be one layer
     */
    public LlbCompiler(LlbGraph graph, Plan plan, Map<String, BaseImage> bases, Setup setup) {
        this(graph, plan, bases, setup, (step, refusal) -> {
            throw refusal;
        });
    }

    /** Compiles the steps that it can. A step that is refused goes to {@code refused}, and those that need it are left out. */
    public LlbCompiler(
            LlbGraph graph,
            Plan plan,
            Map<String, BaseImage> bases,
            Setup setup,
            BiConsumer<Step, ModusException> refused) {
        layers = new LayerCompiler(graph, plan.platform(), setup, this::image);
        for (Step step : plan.steps()) {
            try {
                if (step.inputs().stream().allMatch(this::has)) {
                    images.put(step, compile(graph, step, bases, plan.platform()));
                }
            } catch (ModusException e) {
                refused.accept(step, e);
            }
        }
    }

    private ImageState compile(LlbGraph graph, Step step, Map<String, BaseImage> bases, Platform platform) {
        return switch (step.action().type()) {
            case BASE -> base(graph, step, bases, platform);
            case LAYER ->
                new ImageState(
                        layers.compile(step, parent(step)),
                        parent(step).config().after(step));
            case SETTING ->
                new ImageState(parent(step).files(), parent(step).config().after(step));
        };
    }

    /** An op that does nothing but show a warning as its name. That works on engines too old for BuildKit's warnings. */
    public static LlbOutput warning(LlbGraph graph, Diagnostic warning) {
        String text = "warning: " + warning.span() + ": " + warning.message();
        return graph.addHelper(new FileOpBuilder(null).makeFile("/warning", text), text);
    }

    /** Whether a step was compiled. */
    public boolean has(Step step) {
        return images.containsKey(step);
    }

    private ImageState parent(Step step) {
        return image(Objects.requireNonNull(step.parent()));
    }

    private static ImageState base(LlbGraph graph, Step step, Map<String, BaseImage> bases, Platform platform) {
        return switch (((Base) step.action()).kind()) {
            case DOWNLOAD, GIT, NAMED_CONTEXT, FOLDER ->
                throw new ModusException(Diagnostic.error(step.span(), "this builder cannot do " + step));
            case FROM -> {
                From from = (From) step.action();
                yield from.isScratch()
                        ? new ImageState(null, ImageConfig.scratch(platform))
                        : pulled(graph, step, Objects.requireNonNull(bases.get(from.reference())), platform);
            }
        };
    }

    private static ImageState pulled(LlbGraph graph, Step step, BaseImage base, Platform platform) {
        SourceOp.Builder source = SourceOp.newBuilder()
                .setIdentifier("docker-image://" + base.reference())
                .putAttrs("image.resolvemode", base.mode());
        LlbVertex vertex = graph.add(Op.newBuilder().setSource(source), new Inputs(), platform, step);
        return new ImageState(new LlbOutput(vertex, 0), base.config());
    }

    /** The image after a step of the plan. */
    public ImageState image(Step step) {
        return Objects.requireNonNull(images.get(step), "the step is not in the plan");
    }

    public List<NamedOwner> namedOwners() {
        return layers.namedOwners();
    }
}
