package dev.modus.internal.solve.planner;

import dev.modus.internal.lang.builtin.Kind;
import dev.modus.internal.solve.logic.Predicate;
import dev.modus.internal.solve.prover.Claim;
import dev.modus.internal.util.Graphs;
import dev.modus.plan.Step;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Finds the arguments that each step's rule was called with. A shared step keeps those that all its calls agree on: one
 * that both {@code app("debian", "debug")} and {@code app("debian", "release")} ask for gets "debian" and null.
 */
final class RuleArguments {
    private final ImagePlanner images;
    private final Set<Step> dockerfileBases = new HashSet<>();
    private final Map<Step, List<@Nullable String>> found = new HashMap<>();
    private final Deque<Step> pending = new ArrayDeque<>();

    private RuleArguments(ImagePlanner images) {
        this.images = images;
    }

    /** Returns the arguments for the steps of answers that have been planned. Rules without arguments are left out. */
    static Map<Step, List<@Nullable String>> of(List<Claim> answers, ImagePlanner images) {
        RuleArguments search = new RuleArguments(images);
        List<Claim> roots = new ArrayList<>(answers);
        for (Claim base : images.dockerfileImages()) {
            roots.add(base);
            search.dockerfileBases.add(images.known(base).step());
        }
        for (Claim claim : Graphs.postOrder(roots, each -> each.chosen().buildPremises(), new HashSet<>())) {
            if (isImageRule(claim) && claim.args().size() > 0) {
                search.add(claim);
            }
        }
        return search.found;
    }

    /** Walks back from a call's last step, and stops at the images that other calls have made. */
    private void add(Claim call) {
        List<@Nullable String> arguments = arguments(call);
        Set<Step> seen = imagesUsedBy(call);
        Step last = images.known(call).step();
        if (seen.add(last)) {
            pending.add(last);
        }
        while (!pending.isEmpty()) {
            Step step = pending.remove();
            if (belongsTo(step, call.predicate().name())) {
                found.merge(step, arguments, RuleArguments::common);
            }
            enqueue(step.inputs(), seen);
            enqueue(step.caching().probes(), seen);
        }
    }

    private void enqueue(List<Step> earlier, Set<Step> seen) {
        for (Step input : earlier) {
            if (!dockerfileBases.contains(input) && seen.add(input)) {
                pending.add(input);
            }
        }
    }

    /** Returns the images of the rules that a call uses, directly or through helpers and layer rules. */
    private Set<Step> imagesUsedBy(Claim call) {
        Set<Step> used = new HashSet<>();
        for (Claim premise : Graphs.postOrder(
                call.chosen().buildPremises(),
                each -> isImageRule(each) ? List.<Claim>of() : each.chosen().buildPremises(),
                new HashSet<>())) {
            if (isImageRule(premise)) {
                used.add(images.known(premise).step());
            }
        }
        return used;
    }

    private static boolean isImageRule(Claim claim) {
        return claim.predicate().kind() == Kind.IMAGE && claim.predicate().role() == Predicate.Role.NAMED;
    }

    /** A step of a Dockerfile has its stage after the rule's name, as in {@code app/build}. */
    private static boolean belongsTo(Step step, String rule) {
        return step.rule().startsWith(rule)
                && (step.rule().length() == rule.length() || step.rule().charAt(rule.length()) == '/');
    }

    private static List<@Nullable String> arguments(Claim call) {
        List<@Nullable String> arguments = new ArrayList<>(call.args().size());
        for (int i = 0; i < call.args().size(); i++) {
            arguments.add(call.args().text(i));
        }
        return Collections.unmodifiableList(arguments);
    }

    private static List<@Nullable String> common(List<@Nullable String> first, List<@Nullable String> second) {
        if (first.size() != second.size()) {
            return first;
        }
        List<@Nullable String> common = new ArrayList<>(first.size());
        for (int i = 0; i < first.size(); i++) {
            common.add(Objects.equals(first.get(i), second.get(i)) ? first.get(i) : null);
        }
        return Collections.unmodifiableList(common);
    }
}
