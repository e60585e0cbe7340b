package dev.modus.internal.solve.solver;

import dev.modus.internal.solve.logic.Culprits;
import dev.modus.internal.solve.logic.Goal;
import dev.modus.internal.solve.logic.Rule;
import dev.modus.source.Diagnostic;
import dev.modus.source.Limits;
import dev.modus.source.Limits.Limit;
import dev.modus.source.ModusException;
import dev.modus.source.Span;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Counts the work on one query against its limits.
 *
 * <p>Too many steps end the query with an error at once. Too many calls, answers or characters in a search are an
 * <em>overflow</em>, which a search in another order may avoid. The {@code admit} methods therefore only record it and
 * return false. The search then stops, and {@link Solver} decides what follows.
 */
public final class Budget {
    private static final int STEPS_BETWEEN_POLLS = 256;
    private static final long NANOS_BETWEEN_POLLS = 1_000_000;
    private static final long MOST_STEPS_LOST = 2_000_000;
    // Trials nest on Java's stack, and each level repeats the work of those inside it.
    private static final int DEEPEST_TRIAL = 3;
    // This is about twice the size of an unfinished call, because the collector needs room too.
    private static final int HEAP_PER_OPEN_CALL = 1280;
    private static final int STRINGS_IN_ALL = 128;
    private static final String RUNAWAY = "look for a recursion without end, or goals that share no variable; ";

    private final Limits limits;
    private final Supplier<@Nullable String> reasonToStop;
    private long mostSteps;
    private final long mostAnswers;
    private final long longest;
    private final long mostOpenCalls = Runtime.getRuntime().maxMemory() / HEAP_PER_OPEN_CALL;
    private long steps;
    private long text;
    private long lastPoll = System.nanoTime();
    private boolean inBuiltin;
    private boolean stopped;
    private long trialEnd = Long.MAX_VALUE;
    private int trialDepth;
    private long stepsLost;
    private @Nullable Rule current;
    private @Nullable Diagnostic overflow;

    /** The budget polls {@code reasonToStop}, and ends the query as soon as that returns a reason. */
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
            poll(rule);
        } else if (inBuiltin) {
            pollIfDue();
        }
    }

    /** Wraps the answers of a built-in, so that each row it gives is followed by {@link #pollIfDue}. */
    ChoicePoint polled(ChoicePoint rows) {
        return () -> {
            inBuiltin = true;
            try {
                Frame next = rows.next();
                pollIfDue();
                return next;
            } finally {
                inBuiltin = false;
            }
        };
    }

    /** Polls if some time has passed. One step can take long when it calls a predicate that is written in Java. */
    void pollIfDue() {
        if (current != null && System.nanoTime() - lastPoll > NANOS_BETWEEN_POLLS) {
            poll(current);
        }
    }

    private void poll(Rule rule) {
        String reason = reasonToStop.get();
        lastPoll = System.nanoTime();
        if (reason != null) {
            stopped = true;
            throw new ModusException(Diagnostic.error(null, reason)
                    .withNote(
                            rule.span(),
                            "while solving "
                                    + Culprits.describe(rule.predicate().name())));
        }
    }

    /** Whether a trial may start. Abandoned trials may take as many steps as all other work, plus a fixed number. */
    boolean affordsTrial(long allowance) {
        long spare = Math.min(MOST_STEPS_LOST, limits.get(Limit.STEPS) / 2) + (steps - stepsLost);
        return trialDepth < DEEPEST_TRIAL && !mustPause() && stepsLost + allowance <= spare;
    }

    /**
     * Runs work that the query may not need. The work must return null once {@link #mustPause} holds. An overflow or an
     * error in it also gives null, and is reported only if the search itself comes to the same place.
     */
    <T> @Nullable T trial(long allowance, Supplier<@Nullable T> work) {
        long outerEnd = trialEnd;
        long stepsBefore = steps;
        long lostBefore = stepsLost;
        long textBefore = text;
        trialEnd = Math.min(outerEnd, steps + allowance);
        trialDepth++;
        T result;
        try {
            result = work.get();
        } catch (ModusException e) {
            if (stopped || steps > mostSteps) {
                throw e;
            }
            result = null;
        } finally {
            trialEnd = outerEnd;
            trialDepth--;
        }
        if (result == null) {
            overflow = null;
            text = textBefore;
            stepsLost = lostBefore + (steps - stepsBefore);
        }
        pollIfDue();
        return result;
    }

    /** Whether a search must stop, because of an overflow or because its trial has used up its steps. */
    boolean mustPause() {
        return overflow != null || steps > trialEnd;
    }

    /** Counts a string that a goal is about to make. Returns false, and records an overflow, if it is too much. */
    boolean admitText(long length, Goal goal) {
        text += length;
        if (text > STRINGS_IN_ALL * longest) {
            String what = "has built more than " + STRINGS_IN_ALL * longest + " characters of text";
            overflow = exceeded(goal.span(), goal.origin().rule(), what, Limit.STRING_LENGTH);
        } else if (length > longest) {
            overflow = tooLong(goal.span(), goal.origin().rule());
        }
        return overflow == null;
    }

    /** Returns false, and records an overflow, if a predicate may not have this many calls and answers. */
    boolean admitCount(long count, Rule rule) {
        if (count > mostAnswers) {
            overflow = tooMany(rule);
        }
        return overflow == null;
    }

    /**
     * Returns false, and records an overflow, if a recursion has too many unfinished calls for Java's heap. Java would
     * collect garbage for a long time before it gave up.
     */
    boolean admitOpenCalls(int count, Rule rule) {
        if (count > mostOpenCalls) {
            current = rule;
            overflow = outOfMemory();
        }
        return overflow == null;
    }

    void recordOverflow(Diagnostic reason) {
        overflow = reason;
    }

    boolean hasOverflowed() {
        return overflow != null;
    }

    /** Returns the overflow that stopped a search, if any, and forgets it together with that search's text. */
    @Nullable
    Diagnostic takeOverflow() {
        Diagnostic taken = overflow;
        if (taken != null) {
            overflow = null;
            text = 0;
        }
        return taken;
    }

    /** Ends the query if a string is too long. */
    public void checkLength(long length, Span place, String rule) {
        if (length > longest) {
            throw new ModusException(tooLong(place, rule));
        }
    }

    /** Ends the query if a predicate has too many answers or proofs. */
    public void checkCount(long count, Rule rule) {
        if (count > mostAnswers) {
            throw new ModusException(tooMany(rule));
        }
    }

    /** The error for a heap that filled before any limit was reached. */
    public Diagnostic outOfMemory() {
        return (current == null
                        ? Diagnostic.error(null, "out of memory")
                        : about(current, "needs more memory than Java has"))
                .withHelp("look for a recursion without end; otherwise give Java a larger heap, with -Xmx");
    }

    private Diagnostic tooLong(Span place, String rule) {
        return exceeded(place, rule, "builds a string of more than " + longest + " characters", Limit.STRING_LENGTH);
    }

    private Diagnostic tooMany(Rule rule) {
        String what = "has more than " + mostAnswers + " answers or calls";
        return about(rule, what).withHelp(RUNAWAY + Limit.ANSWERS.advice());
    }

    private static Diagnostic exceeded(Span place, String rule, String what, Limit limit) {
        return Diagnostic.error(place, Culprits.describe(rule) + " " + what).withHelp(RUNAWAY + limit.advice());
    }

    private static Diagnostic about(Rule rule, String what) {
        Rule blamed = Culprits.of(rule);
        return Diagnostic.error(
                blamed.span(), Culprits.describe(blamed.predicate().name()) + " " + what);
    }
}
