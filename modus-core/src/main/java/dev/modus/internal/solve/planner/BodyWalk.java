package dev.modus.internal.solve.planner;

import dev.modus.internal.lang.builtin.Kind;
import dev.modus.internal.solve.logic.Part;
import dev.modus.internal.solve.prover.Claim;
import dev.modus.internal.solve.prover.Derivation;
import dev.modus.internal.solve.solver.Budget;
import dev.modus.internal.step.ActionChecks;
import dev.modus.plan.Base;
import dev.modus.plan.Layer;
import dev.modus.plan.Mount;
import dev.modus.plan.NamedContext;
import dev.modus.plan.Platform;
import dev.modus.plan.Run;
import dev.modus.plan.Step;
import dev.modus.source.Diagnostic;
import dev.modus.source.Span;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Goes through one derivation in written order, and through the layer rules that it calls, adding a step for each. It
 * also walks the stages of a Dockerfile, whose parts hold no variables and no calls.
 */
final class BodyWalk {
    /** A part still to do. An operator that acts after its operand comes up a second time, {@code leaving}. */
    private record Task(Part part, Derivation derivation, Scope scope, boolean leaving) {}

    private final ImageAssembly image;
    private final ImagePlanner images;
    private final Platform buildPlatform;
    private final Budget budget;
    private final Consumer<Diagnostic> errors;
    private final Deque<Task> tasks = new ArrayDeque<>(4);
    private Map<Part.Effect, Step> givenOperands = Map.of();

    BodyWalk(
            ImageAssembly image,
            ImagePlanner images,
            Platform buildPlatform,
            Budget budget,
            Consumer<Diagnostic> errors) {

        this.image = image;
        this.images = images;
        this.buildPlatform = buildPlatform;
        this.budget = budget;
        this.errors = errors;
    }

    /** Walks the parts. {@code operands} has the image for each effect that reads one and has no call for it. */
    PlannedImage run(List<Part> parts, Derivation root, Map<Part.Effect, Step> operands) {
        givenOperands = operands;
        schedule(parts, root, Scope.EMPTY);
        while (!tasks.isEmpty()) {
            Task task = tasks.pop();
            budget.step(task.derivation.rule());
            if (task.part instanceof Part.Call call && call.predicate().kind() == Kind.IMAGE) {
                image.start(images.known(task.derivation.premise(call)));
            } else if (task.part instanceof Part.Call call && call.predicate().kind() == Kind.LAYER) {
                List<Claim> premises = task.derivation.premisesOf(call);
                for (int i = premises.size() - 1; i >= 0; i--) {
                    Derivation layers = premises.get(i).chosen();
                    schedule(layers.rule().parts(), layers, task.scope);
                }
            } else if (task.part instanceof Part.Expansion expansion) {
                schedule(expansion.body(), task.derivation, task.scope);
            } else if (task.part instanceof Part.Effect effect) {
                StepArguments args = new StepArguments(
                        effect, task.derivation, task.scope.expands() ? image::variable : null, budget, errors);
                Scope inner = apply(effect, task, args);
                if (inner != null) {
                    schedule(effect.operand(), task.derivation, inner);
                }
            }
        }
        return image.result();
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
            case FROM -> start(BaseArguments.from(args, buildPlatform, images.validReferences()), span);
            case DOWNLOAD -> start(BaseArguments.download(args), span);
            case GIT -> start(BaseArguments.git(args), span);
            case DOCKERFILE -> start(images.dockerfile(args, task.derivation, errors));
            case CONTEXT -> start(new NamedContext(args.nonEmpty(0)), span);
            case RUN ->
                args.isList(0)
                        ? run(Run.Form.EXEC, args.program(), scope, span)
                        : run(Run.Form.SHELL, List.of(args.text(0)), scope, span);
            case SCRIPT ->
                args.text(0).startsWith("#!")
                        ? run(Run.Form.SCRIPT, List.of(args.text(0), args.scriptName()), scope, span)
                        : run(Run.Form.SHELL, List.of(args.text(0)), scope, span);
            case COPY -> add(scope.copy(null, args.sources(true), args.path(1), false), scope, span);
            case UNPACK -> add(scope.copy(null, args.sources(true), args.path(1), true), scope, span);
            case COPY_FROM ->
                add(scope.copy(operand(effect, task), args.sources(false), args.path(1), false), scope, span);
            case UNPACK_FROM ->
                add(scope.copy(operand(effect, task), args.sources(false), args.path(1), true), scope, span);
            case WRITE ->
                add(
                        scope.write(
                                args.expandable(0, ActionChecks::filePath), args.text(1), args.hasOption(2, "expand")),
                        scope,
                        span);
            case MKDIR -> add(scope.mkdir(args.nonEmpty(0)), scope, span);
            case MOUNT ->
                mount(args.mount(Mount.Kind.BIND, args.sources(true).get(0), args.nonEmpty(1), null), scope, span);
            case MOUNT_FROM ->
                mount(
                        args.mount(Mount.Kind.BIND, args.nonEmpty(0), args.nonEmpty(1), operand(effect, task)),
                        scope,
                        span);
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
                    SET_SHELL,
                    INHERIT_SHELL,
                    SET_ANNOTATION,
                    SET_SHELL_CMD,
                    SET_SHELL_ENTRYPOINT,
                    CLEAR_CMD,
                    CLEAR_ENTRYPOINT,
                    SET_ONBUILD,
                    SET_AUTHOR -> afterOperand(effect, task, () -> image.add(args.setting(), scope, span));
            case TAG -> afterOperand(effect, task, () -> image.tag(new Tag(args.text(0), span)));
            case EXPAND -> scope.expand();
            case JOIN_LINES -> scope.joinLines();
            case IN_WORKDIR -> scope.inWorkdir(args.path(0));
            case IN_ENV -> scope.inEnv(args.expandable(0, ActionChecks::variableName), args.path(1));
            case IN_USER -> scope.inUser(args.expandable(0, ActionChecks::user));
            case CHOWN -> scope.chown(args.expandable(0, ActionChecks::user));
            case CHMOD -> scope.chmod(args.mode(), args.hasOption(1, "parents"));
            case EXCLUDE -> scope.exclude(args.list(0));
            case PARENTS -> scope.parents();
            case LINK -> scope.link();
            case WITH_CACHE -> scope.with(args.mount(Mount.Kind.CACHE, "", args.nonEmpty(0), null));
            case WITH_SECRET -> scope.with(args.mount(Mount.Kind.SECRET, args.nonEmpty(0), args.nonEmpty(1), null));
            case WITH_SECRET_ENV ->
                scope.with(args.mount(
                        Mount.Kind.SECRET_ENV, args.nonEmpty(0), args.expandable(1, ActionChecks::variableName), null));
            case WITH_SSH -> scope.with(args.mount(Mount.Kind.SSH, "", "", null));
            case WITH_TMPFS -> scope.with(args.mount(Mount.Kind.TMPFS, "", args.nonEmpty(0), null));
            case WITHOUT_NETWORK -> scope.withoutNetwork();
            case NO_CACHE -> scope.noCache();
            case CACHE_KEY -> scope.cacheKey(args.text(0));
            case CACHE_KEY_FROM -> scope.cacheKeyFrom(image.probe(args.text(0), scope, span));
            case EACH, JOIN, COUNT, MAX, MIN, SUM, NEWEST, OLDEST ->
                throw new IllegalStateException("an aggregate is compiled to a goal, and has no effect");
        };
    }

    private Step operand(Part.Effect effect, Task task) {
        Step given = givenOperands.get(effect);
        return given != null
                ? given
                : images.known(task.derivation.premise(
                                (Part.Call) effect.operand().get(0)))
                        .step();
    }

    /** Makes a setting or a tag once its operand is done. Written as a step, it has an empty operand. */
    private @Nullable Scope afterOperand(Part.Effect effect, Task task, Runnable change) {
        if (image.isMerging()) {
            errors.accept(Diagnostic.error(
                            effect.syntax().span(), "`" + effect.operation().word() + "` cannot stand inside a merge")
                    .withHelp(
                            "move it before or after the merge; inside one, use ::in_env, ::in_workdir or ::in_user"));
        } else if (task.leaving) {
            change.run();
        } else {
            return comeBack(task);
        }
        return null;
    }

    /** Has the task come up again once its operand is done. */
    private Scope comeBack(Task task) {
        tasks.push(new Task(task.part, task.derivation, task.scope, true));
        return task.scope;
    }

    private @Nullable Scope merge(Task task, Span span) {
        if (task.leaving) {
            image.closeMerge(span);
            return null;
        } else if (image.isMerging()) {
            // A merge inside a merge adds its parts to the outer one.
            return task.scope;
        }
        image.openMerge();
        return comeBack(task);
    }

    // A step has no operand to walk, so each of these returns null.

    private @Nullable Scope start(Base base, Span span) {
        image.start(base, span);
        return null;
    }

    private @Nullable Scope start(Step base) {
        image.start(new PlannedImage(base, List.of()));
        return null;
    }

    private @Nullable Scope add(Layer layer, Scope scope, Span span) {
        image.add(layer, scope, span);
        return null;
    }

    private @Nullable Scope run(Run.Form form, List<String> words, Scope scope, Span span) {
        image.run(form, words, scope, span);
        return null;
    }

    private @Nullable Scope mount(Mount mount, Scope scope, Span span) {
        image.mount(mount, scope, span);
        return null;
    }
}
