package dev.modus.internal.step;

import dev.modus.plan.Action;
import dev.modus.plan.Base;
import dev.modus.plan.Caching;
import dev.modus.plan.Copy;
import dev.modus.plan.Image;
import dev.modus.plan.Layer;
import dev.modus.plan.Merge;
import dev.modus.plan.Mkdir;
import dev.modus.plan.Mount;
import dev.modus.plan.Plan;
import dev.modus.plan.Run;
import dev.modus.plan.Sandbox;
import dev.modus.plan.Step;
import dev.modus.plan.Write;
import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Copies a plan with other bases. Every step keeps its place and its rule, and steps that become equal become one. */
public final class BaseRewriter {
    private final UnaryOperator<Base> change;
    private final StepInterner interner = new StepInterner();
    private final Map<Step, Step> copies = new HashMap<>();

    private BaseRewriter(UnaryOperator<Base> change) {
        this.change = change;
    }

    public static Plan rewrite(Plan plan, UnaryOperator<Base> change) {
        BaseRewriter rewriter = new BaseRewriter(change);
        allSteps(plan).forEach(rewriter::copy);
        List<Image> images = plan.images().stream()
                .map(image -> new Image(
                        image.predicate(),
                        image.args(),
                        rewriter.copyOf(image.step()),
                        image.tags(),
                        image.defaultTag()))
                .toList();
        Map<Step, List<@Nullable String>> arguments = new HashMap<>();
        for (Step step : allSteps(plan)) {
            // Steps that become one keep the rule of the first, and so its arguments.
            arguments.putIfAbsent(rewriter.copyOf(step), plan.ruleArguments().getOrDefault(step, List.of()));
        }
        return new Plan(
                plan.platform(),
                images,
                Plan.stepsBehind(images.stream().map(Image::step).toList()),
                arguments);
    }

    /** The plan's steps with the parts of merges and the probes, each after all that it refers to. */
    public static List<Step> allSteps(Plan plan) {
        Set<Step> found = new HashSet<>();
        Deque<Step> waiting = new ArrayDeque<>(plan.steps());
        while (!waiting.isEmpty()) {
            Step step = waiting.pop();
            if (found.add(step)) {
                waiting.addAll(step.inputs());
                waiting.addAll(step.parts());
                waiting.addAll(step.caching().probes());
            }
        }
        return found.stream().sorted(Comparator.comparingInt(Step::number)).toList();
    }

    private void copy(Step step) {
        Action action = switch (step.action().type()) {
            case BASE -> change.apply((Base) step.action());
            case LAYER -> layer((Layer) step.action());
            case SETTING -> step.action();
        };
        copies.put(
                step,
                step.parent() == null && action instanceof Layer part
                        ? interner.part(part, step.expand(), step.span(), step.rule())
                        : interner.step(copyOrNull(step.parent()), action, step.expand(), step.span(), step.rule()));
    }

    private Layer layer(Layer layer) {
        return switch (layer.kind()) {
            case RUN -> run((Run) layer);
            case COPY -> {
                Copy copy = (Copy) layer;
                yield new Copy(
                        copyOrNull(copy.image()),
                        copy.sources(),
                        copy.destination(),
                        copy.access(),
                        copy.options(),
                        caching(copy));
            }
            case WRITE -> {
                Write write = (Write) layer;
                yield new Write(write.path(), write.text(), write.expandsText(), write.access(), caching(write));
            }
            case MKDIR -> {
                Mkdir mkdir = (Mkdir) layer;
                yield new Mkdir(mkdir.path(), mkdir.owner(), caching(mkdir));
            }
            case MERGE -> new Merge(copiesOf(((Merge) layer).parts()));
        };
    }

    private Run run(Run run) {
        Sandbox old = run.sandbox();
        List<Mount> mounts = old.mounts().stream()
                .map(mount -> new Mount(
                        mount.kind(), mount.source(), mount.target(), copyOrNull(mount.image()), mount.options()))
                .toList();
        Sandbox sandbox = new Sandbox(old.user(), mounts, old.offline());
        return new Run(run.form(), run.words(), run.workdir(), run.env(), sandbox, caching(run));
    }

    private Caching caching(Layer layer) {
        Caching old = layer.caching();
        return new Caching(old.disabled(), old.keys(), copiesOf(old.probes()));
    }

    private List<Step> copiesOf(List<Step> steps) {
        return steps.stream().map(this::copyOf).toList();
    }

    private @Nullable Step copyOrNull(@Nullable Step step) {
        return step == null ? null : copyOf(step);
    }

    private Step copyOf(Step step) {
        return Objects.requireNonNull(copies.get(step));
    }
}
