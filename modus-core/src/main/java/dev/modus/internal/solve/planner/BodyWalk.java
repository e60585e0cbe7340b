package dev.modus.internal.solve.planner;

import dev.modus.internal.lang.builtin.Kind;
import dev.modus.internal.lang.builtin.Operation;
import dev.modus.internal.solve.logic.Part;
import dev.modus.internal.solve.prover.Claim;
import dev.modus.internal.solve.prover.Derivation;
import dev.modus.internal.solve.solver.Budget;
import dev.modus.plan.Action;
import dev.modus.plan.From;
import dev.modus.plan.Layer;
import dev.modus.plan.Merge;
import dev.modus.plan.Run;
import dev.modus.plan.Step;
import dev.modus.plan.StepGraph;
import dev.modus.source.Diagnostic;
import dev.modus.source.Limits.Limit;
import dev.modus.source.ModusException;
import dev.modus.source.Span;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Goes through one derivation in written order, and through the layer rules that it calls, adding a step for each. */
final class BodyWalk {
    /** A part still to do. An operator that acts after its operand comes up a second time, {@code leaving}. */
    private record Task(Part part, Derivation derivation, Scope scope, boolean leaving) {}

    private final Derivation root;
    private final StepGraph graph;
    private final Function<Claim, PlannedImage> images;
    private final Budget budget;
    private final Consumer<Diagnostic> errors;
    private final Deque<Task> tasks = new ArrayDeque<>();

    private @Nullable Step current;
    private List<Tag> tags = List.of();
    private @Nullable List<Step> merging;

    BodyWalk(
            Derivation root,
            StepGraph graph,
            Function<Claim, PlannedImage> images,
            Budget budget,
            Consumer<Diagnostic> errors) {
        this.root = root;
        this.graph = graph;
        this.images = images;
        this.budget = budget;
        this.errors = errors;
    }

    PlannedImage run() {
        schedule(root.rule().parts(), root, Scope.EMPTY);
        while (!tasks.isEmpty()) {
            Task task = tasks.pop();
            budget.step(task.derivation.rule());
            if (task.part instanceof Part.Call call && call.predicate().kind() == Kind.IMAGE) {
                PlannedImage base = images.apply(task.derivation.premise(call));
                current = base.step();
                tags = base.tags();
            } else if (task.part instanceof Part.Call call && call.predicate().kind() == Kind.LAYER) {
                Derivation layers = task.derivation.premise(call).chosen();
                schedule(layers.rule().parts(), layers, task.scope);
            } else if (task.part instanceof Part.Expansion expansion) {
                schedule(expansion.body(), task.derivation, task.scope);
            } else if (task.part instanceof Part.Effect effect) {
                apply(effect, task, new StepArguments(effect, task.derivation, budget, errors));
            }
        }
        return new PlannedImage(image(), tags);
    }

    private void schedule(List<Part> parts, Derivation derivation, Scope scope) {
        for (int i = parts.size() - 1; i >= 0; i--) {
            tasks.push(new Task(parts.get(i), derivation, scope, false));
        }
    }

    private void apply(Part.Effect effect, Task task, StepArguments args) {
        Operation operation = effect.operation();
        Span span = effect.syntax().span();
        Scope scope = task.scope;
        switch (operation) {
            case FROM -> current = step(null, new From(args.reference()), span);
            case RUN -> addLayer(scope.run(args.text(0)), span);
            case COPY -> addLayer(scope.copy(null, args.contextPath(), args.text(1)), span);
            case COPY_FROM -> {
                Step source = images.apply(task.derivation.premise(
                                (Part.Call) effect.operand().get(0)))
                        .step();
                addLayer(scope.copy(source, args.nonEmpty(0), args.text(1)), span);
            }
            case CACHE_KEY_FROM -> {
                Step probe = step(image(), scope.probe(args.text(0)), span);
                schedule(effect.operand(), task.derivation, scope.keyedBy(probe));
            }
            case MERGE -> merge(effect, task);
            default -> {
                if (operation.operand() == Kind.LAYER) {
                    schedule(effect.operand(), task.derivation, scope.inside(operation, args));
                } else if (!task.leaving) {
                    afterOperand(effect, task);
                } else if (operation == Operation.TAG) {
                    tags = new ArrayList<>(tags);
                    tags.add(new Tag(args.text(0), span));
                } else {
                    add(args.setting(), span);
                }
            }
        }
    }

    private void merge(Part.Effect effect, Task task) {
        List<Step> parts = merging;
        if (parts == null) {
            merging = new ArrayList<>();
            afterOperand(effect, task);
        } else if (!task.leaving) {
            schedule(effect.operand(), task.derivation, task.scope);
        } else {
            merging = null;
            if (!parts.isEmpty()) {
                checkOneSandbox(parts, effect.syntax().span());
                add(new Merge(parts), effect.syntax().span());
            }
        }
    }

    private void afterOperand(Part.Effect effect, Task task) {
        tasks.push(new Task(effect, task.derivation, task.scope, true));
        schedule(effect.operand(), task.derivation, task.scope);
    }

    private void checkOneSandbox(List<Step> parts, Span merge) {
        Run first = null;
        for (Step part : parts) {
            if (part.action() instanceof Run run) {
                first = first == null ? run : first;
                String operator = Scope.differingOperator(first.sandbox(), run.sandbox());
                if (operator != null) {
                    errors.accept(Diagnostic.error(
                                    merge, "`::" + operator + "` cannot be confined to some of the runs in a merge")
                            .withNote(
                                    part.span(),
                                    run + " differs in this from " + first + ", but a merge runs in one container")
                            .withHelp("write (...)::merge::" + operator
                                    + " around the whole merge, or take that run out of it"));
                }
            }
        }
    }

    private void addLayer(Layer layer, Span span) {
        if (merging == null) {
            add(layer, span);
        } else {
            merging.add(graph.part(layer, span, ruleWithRoom(span)));
        }
    }

    private void add(Action action, Span span) {
        current = step(image(), action, span);
        tags = List.of();
    }

    /** Layers that are walked alone, to be compared, start from nothing. */
    private Step image() {
        return current != null
                ? current
                : step(null, new From("scratch"), root.rule().span());
    }

    private Step step(@Nullable Step parent, Action action, Span span) {
        return graph.step(parent, action, span, ruleWithRoom(span));
    }

    /** The name of the rule being walked, provided that the plan may grow. */
    private String ruleWithRoom(Span span) {
        long most = 2 * budget.limits().get(Limit.ANSWERS);
        String rule = root.rule().predicate().name();
        if (graph.size() > most) {
            throw new ModusException(
                    Diagnostic.error(span, "rule `" + rule + "` takes the plan past " + most + " steps")
                            .withHelp(Limit.ANSWERS.advice()));
        }
        return rule;
    }
}
