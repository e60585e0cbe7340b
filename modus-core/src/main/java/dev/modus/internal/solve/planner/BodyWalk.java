package dev.modus.internal.solve.planner;

import dev.modus.internal.lang.builtin.Kind;
import dev.modus.internal.solve.logic.Part;
import dev.modus.internal.solve.prover.Claim;
import dev.modus.internal.solve.prover.Derivation;
import dev.modus.internal.solve.solver.Budget;
import dev.modus.internal.step.StepInterner;
import dev.modus.plan.Action;
import dev.modus.plan.Base;
import dev.modus.plan.From;
import dev.modus.plan.Layer;
import dev.modus.plan.Merge;
import dev.modus.plan.Run;
import dev.modus.plan.Sandbox;
import dev.modus.plan.Step;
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
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Goes through one derivation in written order, and through the layer rules that it calls, adding a step for each. */
final class BodyWalk {
    /** A part still to do. An operator that acts after its operand comes up a second time, {@code leaving}. */
    private record Task(Part part, Derivation derivation, Scope scope, boolean leaving) {}

    private final Derivation root;
    private final StepInterner graph;
    private final Function<Claim, PlannedImage> images;
    private final Budget budget;
    private final Consumer<Diagnostic> errors;
    private final Deque<Task> tasks = new ArrayDeque<>();

    private @Nullable Step current;
    private List<Tag> tags = List.of();
    private @Nullable List<Step> merging;

    BodyWalk(
            Derivation root,
            StepInterner graph,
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
                List<Claim> premises = task.derivation.premisesOf(call);
                for (int i = premises.size() - 1; i >= 0; i--) {
                    Derivation layers = premises.get(i).chosen();
                    schedule(layers.rule().parts(), layers, task.scope);
                }
            } else if (task.part instanceof Part.Expansion expansion) {
                schedule(expansion.body(), task.derivation, task.scope);
            } else if (task.part instanceof Part.Effect effect) {
                Scope inner = apply(effect, task, new StepArguments(effect, task.derivation, budget, errors));
                if (inner != null) {
                    schedule(effect.operand(), task.derivation, inner);
                }
            }
        }
        return new PlannedImage(image(), tags);
    }

    private void schedule(List<Part> parts, Derivation derivation, Scope scope) {
        for (int i = parts.size() - 1; i >= 0; i--) {
            tasks.push(new Task(parts.get(i), derivation, scope, false));
        }
    }

    /** Does what a step or an operator says. Returns the scope in which to walk its operand next, or null for no walk. */
    private @Nullable Scope apply(Part.Effect effect, Task task, StepArguments args) {
        Span span = effect.syntax().span();
        Scope scope = task.scope;
        return switch (effect.operation()) {
            case FROM -> start(new From(args.reference()), span);
            case RUN -> addLayer(scope.run(args.text(0)), span);
            case COPY -> addLayer(scope.copy(null, args.contextPath(), args.text(1)), span);
            case COPY_FROM -> addLayer(scope.copy(operandImage(effect, task), args.nonEmpty(0), args.text(1)), span);
            case MERGE -> merge(task, span);
            case SET_ENV,
                    SET_LABEL,
                    SET_USER,
                    SET_WORKDIR,
                    SET_ENTRYPOINT,
                    SET_CMD,
                    APPEND_PATH,
                    PREPEND_PATH,
                    SET_EXPOSE,
                    SET_VOLUME,
                    SET_STOPSIGNAL,
                    SET_HEALTHCHECK,
                    SET_SHELL -> afterOperand(effect, task, () -> add(args.setting(), span));
            case TAG -> afterOperand(effect, task, () -> tag(new Tag(args.text(0), span)));
            case IN_WORKDIR -> scope.inWorkdir(args.text(0));
            case IN_ENV -> scope.inEnv(args.variableName(), args.text(1));
            case IN_USER -> scope.inUser(args.user());
            case CHOWN -> scope.chown(args.user());
            case CHMOD -> scope.chmod(args.mode());
            case WITH_CACHE -> scope.withCache(args.nonEmpty(0));
            case WITH_SECRET -> scope.withSecret(new Sandbox.Secret(args.nonEmpty(0), args.nonEmpty(1)));
            case WITH_SSH -> scope.withSsh();
            case WITHOUT_NETWORK -> scope.withoutNetwork();
            case NO_CACHE -> scope.noCache();
            case CACHE_KEY -> scope.cacheKey(args.text(0));
            case CACHE_KEY_FROM -> scope.cacheKeyFrom(step(image(), scope.probe(args.text(0)), span));
            case EACH, JOIN, COUNT, MAX, MIN, SUM, NEWEST, OLDEST ->
                throw new IllegalStateException("an aggregate is compiled to a goal, and has no effect");
        };
    }

    private Step operandImage(Part.Effect effect, Task task) {
        return images.apply(task.derivation.premise((Part.Call) effect.operand().get(0)))
                .step();
    }

    /** Makes a setting or a tag once its operand is done. Written as a step, it has an empty operand. */
    private @Nullable Scope afterOperand(Part.Effect effect, Task task, Supplier<@Nullable Scope> change) {
        if (merging != null) {
            errors.accept(Diagnostic.error(
                            effect.syntax().span(), "`" + effect.operation().word() + "` cannot stand inside a merge")
                    .withHelp(
                            "move it before or after the merge; inside one, use ::in_env, ::in_workdir or ::in_user"));
            return null;
        }
        return task.leaving ? change.get() : comeBack(task);
    }

    /** Has the task come up again once its operand is done. */
    private Scope comeBack(Task task) {
        tasks.push(new Task(task.part, task.derivation, task.scope, true));
        return task.scope;
    }

    private @Nullable Scope merge(Task task, Span span) {
        List<Step> parts = merging;
        if (parts == null) {
            merging = new ArrayList<>();
            return comeBack(task);
        } else if (!task.leaving) {
            // A merge inside a merge adds its parts to the outer one.
            return task.scope;
        }
        merging = null;
        checkOneSandbox(parts, span);
        return parts.isEmpty() ? null : add(new Merge(parts), span);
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

    private @Nullable Scope start(Base base, Span span) {
        current = step(null, base, span);
        return null;
    }

    private @Nullable Scope addLayer(Layer layer, Span span) {
        if (merging == null) {
            return add(layer, span);
        }
        merging.add(graph.part(layer, span, ruleWithRoom(span)));
        return null;
    }

    private @Nullable Scope add(Action action, Span span) {
        current = step(image(), action, span);
        tags = List.of();
        return null;
    }

    private @Nullable Scope tag(Tag tag) {
        tags = new ArrayList<>(tags);
        tags.add(tag);
        return null;
    }

    /** The image so far. A layer rule that is walked alone, to compare two proofs, starts from the empty image. */
    private Step image() {
        return current != null
                ? current
                : step(null, new From("scratch"), root.rule().span());
    }

    private Step step(@Nullable Step parent, Action action, Span span) {
        return graph.step(parent, action, span, ruleWithRoom(span));
    }

    /** The name of the rule being walked. It fails if the plan has reached its limit on steps. */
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
