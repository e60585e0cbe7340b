package dev.modus.internal.solve.explain;

import dev.modus.internal.lang.analysis.ArgumentLints;
import dev.modus.internal.lang.builtin.Kind;
import dev.modus.internal.lang.builtin.Operation;
import dev.modus.internal.lang.syntax.Expression.Literal;
import dev.modus.internal.solve.logic.Part;
import dev.modus.internal.solve.logic.Predicate;
import dev.modus.internal.solve.prover.Claim;
import dev.modus.internal.solve.prover.Derivation;
import dev.modus.source.Diagnostic;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Reads the steps of each proved image in order, to find a tag or a command that a later step undoes, and arguments that
 * are wrong once their variables are filled in.
 */
final class ProofLints {
    private static final Set<Operation> SET_COMMAND = EnumSet.of(Operation.SET_CMD, Operation.SET_SHELL_CMD);
    private static final Set<Operation> CLEAR_COMMAND =
            EnumSet.of(Operation.SET_ENTRYPOINT, Operation.SET_SHELL_ENTRYPOINT, Operation.CLEAR_ENTRYPOINT);
    private static final Set<Operation> KEEP_TAGS = EnumSet.of(Operation.TAG, Operation.MOUNT, Operation.MOUNT_FROM);

    /** A part still to read. An effect comes up a second time, {@code leaving}, after its operand. */
    private record Task(Part part, Derivation derivation, boolean expands, boolean leaving) {}

    private final Consumer<Diagnostic> warnings;
    private final Set<Claim> seen = new HashSet<>();
    private final Deque<Claim> images = new ArrayDeque<>();
    private final Deque<Task> tasks = new ArrayDeque<>();
    private final List<Literal> tags = new ArrayList<>();
    private @Nullable Literal command;
    private @Nullable Literal clearedBy;
    private int partsLeft;

    /**
     * The lints give up after {@code mostParts}. A few layer rules that each call the next one twice stand for more steps
     * than anyone can read, and it is the planner that refuses those.
     */
    ProofLints(int mostParts, Consumer<Diagnostic> warnings) {
        this.partsLeft = mostParts;
        this.warnings = warnings;
    }

    void check(List<Claim> roots) {
        roots.forEach(this::meet);
        while (!images.isEmpty() && partsLeft > 0) {
            read(images.remove().chosen());
        }
    }

    private void meet(Claim image) {
        if (seen.add(image)) {
            images.add(image);
        }
    }

    /** Each named image starts afresh: one that builds on it is meant to have its own name and command. */
    private void read(Derivation image) {
        tags.clear();
        command = null;
        clearedBy = null;
        schedule(image.rule().parts(), image, false);
        while (!tasks.isEmpty()) {
            if (partsLeft-- == 0) {
                return;
            }
            Task task = tasks.pop();
            if (task.part instanceof Part.Call call && call.predicate().kind() != Kind.LOGIC) {
                call(call, task);
            } else if (task.part instanceof Part.Effect effect) {
                effect(effect, task);
            } else {
                schedule(Scopes.inside(task.part), task.derivation, task.expands);
            }
        }
        if (command != null && clearedBy != null) {
            warnings.accept(Diagnostic.warning(
                            command.span(),
                            "this command is lost, because a later `" + clearedBy.name() + "` clears it")
                    .withNote(clearedBy.span(), "it is cleared here")
                    .withHelp("put `" + command.name() + "` after `" + clearedBy.name() + "`"));
        }
    }

    private void call(Part.Call call, Task task) {
        List<Claim> premises = task.derivation.premisesOf(call);
        for (int i = premises.size() - 1; i >= 0; i--) {
            Claim premise = premises.get(i);
            if (call.predicate().kind() == Kind.IMAGE && call.predicate().role() == Predicate.Role.NAMED) {
                meet(premise);
            } else {
                schedule(premise.chosen().rule().parts(), premise.chosen(), task.expands);
            }
        }
    }

    private void effect(Part.Effect effect, Task task) {
        Operation operation = effect.operation();
        boolean readsImage = operation.operand() == Kind.IMAGE && !operation.isSetting();
        if (readsImage) {
            meet(task.derivation.premise((Part.Call) effect.operand().get(0)));
        } else if (!task.leaving && !effect.operand().isEmpty()) {
            tasks.push(new Task(effect, task.derivation, task.expands, true));
            schedule(effect.operand(), task.derivation, task.expands || operation == Operation.EXPAND);
            return;
        }
        ArgumentLints.check(operation, effect.syntax(), task.expands, task.derivation::valueOf, warnings);
        if (operation == Operation.TAG) {
            tags.add(effect.syntax());
        } else if (operation.operand() != Kind.LAYER && !KEEP_TAGS.contains(operation)) {
            dropTags(effect.syntax());
        }
        if (SET_COMMAND.contains(operation) || operation == Operation.CLEAR_CMD) {
            command = operation == Operation.CLEAR_CMD ? null : effect.syntax();
            clearedBy = null;
        } else if (CLEAR_COMMAND.contains(operation) && clearedBy == null) {
            clearedBy = effect.syntax();
        }
    }

    private void dropTags(Literal step) {
        for (Literal tag : tags) {
            warnings.accept(
                    Diagnostic.warning(tag.span(), "this tag is dropped, because a later step changes the image")
                            .withNote(step.span(), "the later step")
                            .withHelp("put `tag` last"));
        }
        tags.clear();
    }

    private void schedule(List<Part> parts, Derivation derivation, boolean expands) {
        for (int i = parts.size() - 1; i >= 0; i--) {
            tasks.push(new Task(parts.get(i), derivation, expands, false));
        }
    }
}
