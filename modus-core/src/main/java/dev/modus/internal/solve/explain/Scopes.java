package dev.modus.internal.solve.explain;

import dev.modus.internal.lang.builtin.Kind;
import dev.modus.internal.lang.builtin.Operation;
import dev.modus.internal.solve.logic.Part;
import dev.modus.internal.solve.logic.Predicate;
import dev.modus.internal.solve.logic.Rule;
import dev.modus.internal.solve.logic.RuleBase;
import dev.modus.internal.util.Graphs;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The image and layer rules that some roots reach, and whether each is used outside an {@code ::expand} or a merge. */
final class Scopes {
    interface EffectVisitor {
        void visit(Part.Effect effect, boolean expands);
    }

    private final List<Predicate> calleesFirst;
    private final Set<Predicate> unexpanded = new HashSet<>();
    private final Set<Predicate> unmerged = new HashSet<>();

    Scopes(List<Predicate> roots) {
        calleesFirst = Graphs.postOrder(roots, predicate -> callees(predicate, null), new HashSet<>());
        // No operator reaches into an image, even one that a copy inside the operator reads.
        List<Predicate> outermost = new ArrayList<>(roots);
        calleesFirst.stream()
                .filter(predicate -> predicate.kind() == Kind.IMAGE)
                .forEach(outermost::add);
        Graphs.postOrder(outermost, predicate -> callees(predicate, Operation.EXPAND), unexpanded);
        Graphs.postOrder(outermost, predicate -> callees(predicate, Operation.MERGE), unmerged);
    }

    /** Starts from every image, and from the layers that nothing calls. */
    static Scopes ofProgram(RuleBase program) {
        List<Predicate> roots = new ArrayList<>();
        Set<Predicate> called = new HashSet<>();
        for (Predicate predicate : program.predicates()) {
            if (predicate.kind() != Kind.LOGIC) {
                roots.add(predicate);
                called.addAll(callees(predicate, null));
            }
        }
        roots.removeIf(predicate -> predicate.kind() != Kind.IMAGE && called.contains(predicate));
        return new Scopes(roots);
    }

    List<Predicate> calleesFirst() {
        return calleesFirst;
    }

    boolean isUsedOutsideMerge(Predicate predicate) {
        return unmerged.contains(predicate);
    }

    void forEachEffect(EffectVisitor visitor) {
        for (Predicate predicate : calleesFirst) {
            for (Rule rule : predicate.rules()) {
                forEachEffect(rule.parts(), !unexpanded.contains(predicate), visitor);
            }
        }
    }

    /** The parts inside an operator. */
    static List<Part> inside(Part part) {
        return switch (part.type()) {
            case EFFECT -> ((Part.Effect) part).operand();
            case EXPANSION -> ((Part.Expansion) part).body();
            case CALL, CHECK -> List.of();
        };
    }

    private static void forEachEffect(List<Part> parts, boolean expands, EffectVisitor visitor) {
        for (Part part : parts) {
            boolean expandsInside = expands;
            if (part instanceof Part.Effect effect) {
                visitor.visit(effect, expands);
                expandsInside |= effect.operation() == Operation.EXPAND;
            }
            forEachEffect(inside(part), expandsInside, visitor);
        }
    }

    /** The images and layers that a predicate calls, apart from those inside the given operator. */
    private static List<Predicate> callees(Predicate predicate, @Nullable Operation skipped) {
        List<Predicate> callees = new ArrayList<>();
        predicate.rules().forEach(rule -> addCallees(rule.parts(), skipped, callees));
        return callees;
    }

    private static void addCallees(List<Part> parts, @Nullable Operation skipped, List<Predicate> callees) {
        for (Part part : parts) {
            if (part instanceof Part.Call call && call.predicate().kind() != Kind.LOGIC) {
                callees.add(call.predicate());
            } else if (!(part instanceof Part.Effect effect && effect.operation() == skipped)) {
                addCallees(inside(part), skipped, callees);
            }
        }
    }
}
