package dev.modus.internal.solve.solver;

import dev.modus.internal.solve.logic.Goal;
import dev.modus.internal.solve.logic.Rule;
import dev.modus.source.Diagnostic;
import dev.modus.source.Limits;
import dev.modus.source.Limits.Limit;
import dev.modus.source.ModusException;
import dev.modus.source.Span;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Counts the work on one query, and ends it at a limit with an error that names the rule at work. */
public final class Budget {
    private static final int STEPS_BETWEEN_POLLS = 256;
    private static final int STRINGS_IN_ALL = 128;
    private static final String RUNAWAY = "look for a recursion without end, or goals that share no variable; ";

    /** A search made more strings, calls or answers than allowed; one in another order may not. */
    static final class Overflow extends ModusException {
        private static final long serialVersionUID = 1L;

        Overflow(Diagnostic diagnostic) {
            super(diagnostic);
        }
    }

    private final Limits limits;
    private final Supplier<@Nullable String> reasonToStop;
    private long mostSteps;
    private final long mostAnswers;
    private final long longest;
    private long steps;
    private long text;
    private @Nullable Rule current;

    /** {@code reasonToStop} is asked often, and ends the query by giving a reason. */
    public Budget(Limits limits, Supplier<@Nullable String> reasonToStop) {
        this.limits = limits;
        this.reasonToStop = reasonToStop;
        this.mostSteps = limits.get(Limit.STEPS);
        this.mostAnswers = limits.get(Limit.ANSWERS);
        this.longest = limits.get(Limit.STRING_LENGTH);
    }

    public Limits limits() {
        return limits;
    }

    /** Lets the work go on for at most this many steps from now, whatever the limit was. */
    public void allowSteps(long more) {
        mostSteps = steps + more;
    }

    public long steps() {
        return steps;
    }

    /** Counts one step of work on a rule. */
    public void step(Rule rule) {
        current = rule;
        if (++steps > mostSteps) {
            throw new ModusException(about(rule, "is still being solved after " + (steps - 1) + " steps")
                    .withHelp(RUNAWAY + Limit.STEPS.advice()));
        } else if (steps % STEPS_BETWEEN_POLLS == 1) {
            String reason = reasonToStop.get();
            if (reason != null) {
                throw new ModusException(Diagnostic.error(null, reason)
                        .withNote(
                                rule.span(),
                                "while solving `" + rule.predicate().name() + "`"));
            }
        }
    }

    /** Counts a string before or as it is made. */
    void chargeText(long length, Goal goal) {
        text += length;
        if (text > STRINGS_IN_ALL * longest) {
            throw overflow(goal, "has built more than " + STRINGS_IN_ALL * longest + " characters of text");
        }
        checkLength(length, goal.span(), goal.origin().rule());
    }

    /** Checks the length of one string. */
    public void checkLength(long length, Span place, String rule) {
        if (length > longest) {
            throw overflow(place, rule, "builds a string of more than " + longest + " characters", Limit.STRING_LENGTH);
        }
    }

    /** Checks how many calls, answers or proofs a predicate has. */
    public void checkCount(long count, Rule rule) {
        if (count > mostAnswers) {
            throw overflow(
                    rule.span(),
                    rule.predicate().name(),
                    "has more than " + mostAnswers + " answers or calls",
                    Limit.ANSWERS);
        }
    }

    /** Forgets the text of a search that was abandoned. */
    void releaseText() {
        text = 0;
    }

    /** The error for a heap that filled before any limit was reached. */
    public Diagnostic outOfMemory() {
        return (current == null
                        ? Diagnostic.error(null, "out of memory")
                        : about(current, "needs more memory than Java has"))
                .withHelp("look for a recursion without end; otherwise give Java a larger heap, with -Xmx");
    }

    static Overflow overflow(Span place, String rule, String what, Limit limit) {
        return new Overflow(
                Diagnostic.error(place, "rule `" + rule + "` " + what).withHelp(RUNAWAY + limit.advice()));
    }

    private static Overflow overflow(Goal goal, String what) {
        return overflow(goal.span(), goal.origin().rule(), what, Limit.STRING_LENGTH);
    }

    private static Diagnostic about(Rule rule, String what) {
        return Diagnostic.error(rule.span(), "rule `" + rule.predicate().name() + "` " + what);
    }
}
