package dev.modus.internal.solve.planner;

import dev.modus.internal.step.Expansion;
import dev.modus.internal.step.StepInterner;
import dev.modus.internal.step.Workdirs;
import dev.modus.internal.util.ImagePaths;
import dev.modus.plan.Action;
import dev.modus.plan.Base;
import dev.modus.plan.From;
import dev.modus.plan.Layer;
import dev.modus.plan.Merge;
import dev.modus.plan.Mount;
import dev.modus.plan.Run;
import dev.modus.plan.Setting;
import dev.modus.plan.Step;
import dev.modus.source.Diagnostic;
import dev.modus.source.Limits;
import dev.modus.source.ModusException;
import dev.modus.source.Span;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The steps of one image as they are added, with its tags, the merge that is open and the mounts that wait for a run. */
final class ImageAssembly {
    /** A {@code mount}, whose paths are templates. */
    private record WaitingMount(Mount mount, boolean expands, Span span) {}

    private final String name;
    private final Span place;
    private final StepInterner graph;
    private final Limits limits;
    private final Consumer<Diagnostic> errors;
    private final List<WaitingMount> mounts = new ArrayList<>(0);
    private @Nullable Step current;
    private List<Tag> tags = List.of();
    private @Nullable List<Step> merging;

    /** The name is the one that its steps get as their rule. */
    ImageAssembly(String name, Span place, StepInterner graph, Limits limits, Consumer<Diagnostic> errors) {
        this.name = name;
        this.place = place;
        this.graph = graph;
        this.limits = limits;
        this.errors = errors;
    }

    void start(PlannedImage base) {
        current = base.step();
        tags = base.tags();
    }

    void start(Base base, Span span) {
        current = graph.step(null, base, span, ruleWithRoom(span));
    }

    /** Adds a layer or a setting that was made in the given scope. */
    void add(Action action, Scope scope, Span span) {
        Expansion.Planned planned = finish(action, scope, span);
        if (merging != null) {
            merging.add(graph.part((Layer) planned.action(), planned.expand(), span, ruleWithRoom(span)));
        } else {
            current = onImage(planned, span);
            tags = List.of();
        }
    }

    /** Adds a run, which takes the mounts that wait. */
    void run(Run.Form form, List<String> words, Scope outer, Span span) {
        Scope scope = !mounts.isEmpty() && mounts.stream().anyMatch(WaitingMount::expands) ? outer.expand() : outer;
        for (WaitingMount waiting : mounts) {
            scope = scope.with(scope.expands() && !waiting.expands ? Scope.ESCAPE.in(waiting.mount) : waiting.mount);
        }
        mounts.clear();
        add(scope.run(form, words), scope, span);
    }

    void mount(Mount mount, Scope scope, Span span) {
        if (scope.expands()
                && !scope.workdirs().isEmpty()
                && Stream.concat(scope.workdirs().stream().skip(1), Stream.of(mount.target()))
                        .anyMatch(path -> path.startsWith("$"))) {
            errors.accept(
                    Diagnostic.error(span, "inside `::in_workdir`, the target of a mount cannot start with a variable")
                            .withHelp("write the whole path in the target, outside `::in_workdir`"));
        }
        String target = ImagePaths.join(Workdirs.joined(scope.workdirs()), mount.target());
        mounts.add(new WaitingMount(
                new Mount(mount.kind(), mount.source(), target, mount.image(), mount.options()),
                scope.expands(),
                span));
    }

    /** The step for a {@code cache_key_from}. It stands on the image so far, but is not added to it. */
    Step probe(String command, Scope scope, Span span) {
        return onImage(finish(scope.probe(command), scope, span), span);
    }

    void tag(Tag tag) {
        tags = new ArrayList<>(tags);
        tags.add(tag);
    }

    boolean isMerging() {
        return merging != null;
    }

    void openMerge() {
        merging = new ArrayList<>();
    }

    void closeMerge(Span span) {
        List<Step> parts = Objects.requireNonNull(merging);
        merging = null;
        MergeSandboxes.check(parts, span, errors);
        if (!parts.isEmpty()) {
            add(new Merge(parts), Scope.EMPTY, span);
        }
    }

    PlannedImage result() {
        mounts.forEach(
                waiting -> errors.accept(
                        Diagnostic.error(waiting.span, "no run comes after this mount")
                                .withHelp(
                                        "only the next `run` or `script` of the same image rule sees a mount; to keep the files, use `copy`")));
        return new PlannedImage(image(), tags);
    }

    /** The value that the steps so far have given a variable; null if only the built image can tell. */
    @Nullable
    String variable(String name) {
        for (Step step = current; step != null; step = step.parent()) {
            if (step.action() instanceof Setting setting) {
                Setting.Kind kind = setting.kind();
                if (kind == Setting.Kind.ENV
                        && step.expand() == null
                        && setting.values().get(0).equals(name)) {
                    return setting.values().get(1);
                }
                boolean mayBeIt = kind == Setting.Kind.ENV
                        && step.expand() != null
                        && (setting.values().get(0).equals(name)
                                || setting.values().get(0).contains("$"));
                if (mayBeIt
                        || (name.equals("PATH")
                                && (kind == Setting.Kind.APPEND_PATH || kind == Setting.Kind.PREPEND_PATH))) {
                    return null;
                }
            }
        }
        return null;
    }

    private Expansion.Planned finish(Action action, Scope scope, Span span) {
        if (!scope.expands()) {
            return new Expansion.Planned(Workdirs.join(scope.workdirs(), action), null);
        }
        try {
            return Expansion.plan(action, action instanceof Layer ? scope.workdirs() : List.of(), this::variable);
        } catch (IllegalArgumentException e) {
            errors.accept(Diagnostic.error(span, String.valueOf(e.getMessage())));
            return new Expansion.Planned(action, null);
        }
    }

    private Step onImage(Expansion.Planned planned, Span span) {
        return graph.step(image(), planned.action(), planned.expand(), span, ruleWithRoom(span));
    }

    /** The image so far. A layer rule that is walked alone, to compare two proofs, starts from the empty image. */
    private Step image() {
        return current != null ? current : graph.step(null, new From("scratch"), place, ruleWithRoom(place));
    }

    /** The name of the rule being walked. It fails if the plan has reached its limit on steps. */
    private String ruleWithRoom(Span span) {
        long most = 2 * limits.get(Limits.Limit.ANSWERS);

        if (graph.size() > most) {
            throw new ModusException(
                    Diagnostic.error(span, "rule `" + name + "` takes the plan past " + most + " steps")
                            .withHelp(Limits.Limit.ANSWERS.advice()));
        }
        return name;
    }
}
