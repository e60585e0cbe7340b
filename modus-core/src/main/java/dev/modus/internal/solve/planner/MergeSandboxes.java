package dev.modus.internal.solve.planner;

import dev.modus.internal.lang.builtin.Operation;
import dev.modus.plan.Mount;
import dev.modus.plan.Run;
import dev.modus.plan.Sandbox;
import dev.modus.plan.Step;
import dev.modus.source.Diagnostic;
import dev.modus.source.Span;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Checks that the runs of a merge can share one container. */
final class MergeSandboxes {
    private MergeSandboxes() {}

    static void check(List<Step> parts, Span merge, Consumer<Diagnostic> errors) {
        List<Step> runs =
                parts.stream().filter(part -> part.action() instanceof Run).toList();
        for (Step part : runs.stream().skip(1).toList()) {
            Sandbox first = ((Run) runs.get(0).action()).sandbox();
            Sandbox other = ((Run) part.action()).sandbox();
            String operator = differingOperator(first, other);
            if (!first.mounts(Mount.Kind.BIND).isEmpty()
                    || !other.mounts(Mount.Kind.BIND).isEmpty()) {
                errors.accept(Diagnostic.error(merge, "a merge with a `mount` can have only one run")
                        .withNote(
                                part.span(),
                                "a mount is for one run alone, but " + part + " shares its container with "
                                        + runs.get(0))
                        .withHelp("join the commands in one run, or take the run with the mount out of the merge"));
            } else if (operator != null) {
                errors.accept(Diagnostic.error(
                                merge, "`::" + operator + "` cannot be confined to some of the runs in a merge")
                        .withNote(
                                part.span(),
                                part + " differs in this from " + runs.get(0) + ", but a merge runs in one container")
                        .withHelp("write (...)::merge::" + operator
                                + " around the whole merge, or take that run out of it"));
            }
        }
    }

    /** The name of an operator in which two sandboxes differ, or null. */
    private static @Nullable String differingOperator(Sandbox a, Sandbox b) {
        for (Mount.Kind kind : Mount.Kind.values()) {
            if (!a.mounts(kind).equals(b.mounts(kind))) {
                return kind.operator();
            }
        }
        if (!Objects.equals(a.user(), b.user())) {
            return Operation.IN_USER.word();
        }
        return a.offline() != b.offline() ? Operation.WITHOUT_NETWORK.word() : null;
    }
}
