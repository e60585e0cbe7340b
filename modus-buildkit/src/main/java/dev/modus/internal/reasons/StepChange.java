package dev.modus.internal.reasons;

import dev.modus.internal.fingerprint.StepFingerprint;
import dev.modus.internal.util.Text;
import dev.modus.plan.Base;
import dev.modus.plan.Download;
import dev.modus.plan.From;
import dev.modus.plan.Git;
import dev.modus.plan.Layer;
import dev.modus.plan.Setting;
import dev.modus.plan.Step;
import org.jspecify.annotations.Nullable;

/**
 * One way in which a step differs from an earlier version of its answer.
 *
 * @param index its place among the answer's steps
 * @param earlierIndex its place in the earlier version, or -1 if it has no known counterpart there
 */
public record StepChange(Kind kind, StepFingerprint now, int index, int earlierIndex) {
    private static final int LONGEST_STEP = 60;

    /** What differs. */
    public enum Kind {
        NEW,
        /** Other steps stood in its place, and it is not known which of them it was, if any. */
        REPLACED,
        REORDERED,
        AFTER_REMOVED,
        /** It is the last step now, and once was not. */
        BEFORE_REMOVED,
        /** Its arguments, such as a run's command, were edited. */
        CALL,
        /** It was edited, but not in its arguments. */
        OPERATORS,
        /** It was edited, and it is not known where. */
        EDITED,
        ORIGIN,
        OPTIONS,
        FILES
    }

    public Step step() {
        return now.step();
    }

    /**
     * Describes the change for a line that shows the step itself.
     *
     * @param files how its files differ, if that is known
     */
    public String describe(@Nullable FileChanges files) {
        return switch (kind) {
            case NEW -> "the step is new";
            case REPLACED -> "the step is new or was edited";
            case REORDERED -> "the order of the steps changed";
            case AFTER_REMOVED -> "a step before it was removed";
            case BEFORE_REMOVED -> "a step after it was removed";
            case CALL, OPERATORS, EDITED -> edit();
            case ORIGIN -> moved(step());
            case OPTIONS -> step().runs().isEmpty() ? "SOURCE_DATE_EPOCH changed" : "--network or --add-host changed";
            case FILES -> files == null || files.isEmpty() ? "the files that it reads changed" : files.summary();
        };
    }

    private String edit() {
        if (step().action() instanceof Base) {
            return kind == Kind.CALL ? "the base is now " + name(step()) : "the base or its platform changed";
        } else if (!(step().action() instanceof Layer layer) || layer.kind() != Layer.Kind.RUN) {
            return "the step changed";
        } else if (kind == Kind.EDITED) {
            return "the command or its operators changed";
        }
        return kind == Kind.CALL ? "the command changed" : "the operators on the command changed";
    }

    /** Describes the change for a line that shows a later step. */
    String describeForLaterStep(@Nullable FileChanges files) {
        String name = name(step());
        return switch (kind) {
            case NEW -> name + " before it is new";
            case REPLACED, CALL, OPERATORS, EDITED ->
                step().action() instanceof Base ? edit() : name + " before it changed";
            case REORDERED, AFTER_REMOVED, BEFORE_REMOVED, ORIGIN, OPTIONS -> describe(files);
            case FILES -> files == null || files.isEmpty() ? "the files of " + name + " changed" : files.summary();
        };
    }

    /** Says that the name of a base stands for something else now. */
    static String moved(Step base) {
        if (base.action() instanceof Git) {
            return name(base) + " gives another commit";
        }
        return name(base) + (base.action() instanceof Download ? " changed" : " moved");
    }

    /** Returns a step's text, or an image's name, short enough for a part of a line. */
    public static String name(Step step) {
        String text = Text.printable(written(step));
        return step.action() instanceof Base || text.codePointCount(0, text.length()) <= LONGEST_STEP
                ? text
                : text.substring(0, text.offsetByCodePoints(0, LONGEST_STEP)) + "...";
    }

    /** A build's progress shows the value of no variable, and it may be a password. */
    private static String written(Step step) {
        if (step.action() instanceof Setting setting && setting.kind() == Setting.Kind.ENV) {
            return "set_env(" + Text.quote(setting.values().get(0)) + ", ...)";
        }
        return step.action() instanceof From from ? from.reference().replaceFirst("@.*", "") : step.toString();
    }
}
