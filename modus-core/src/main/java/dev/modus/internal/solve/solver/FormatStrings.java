package dev.modus.internal.solve.solver;

import dev.modus.internal.solve.logic.Arg;
import dev.modus.internal.solve.logic.Goal;
import dev.modus.internal.solve.logic.Relation;
import dev.modus.internal.solve.logic.Tuple;
import java.util.List;

/** Solves f-strings in both directions. The first argument is the whole text; the others fill the gaps. */
final class FormatStrings {
    private FormatStrings() {}

    /**
     * Whether the known start or end of the f-string already rules out the text. Such a goal can fail at once, even
     * though it has several unknowns: {@code "abc" = f"x${A}${B}"}.
     */
    static boolean cannotFit(Relation.Format format, Tuple args) {
        String whole = args.text(0);
        return whole != null && !fitsKnownEnds(format.pieces(), args, whole);
    }

    /** Binds what is unknown, and returns whether the goal holds. */
    static boolean solve(Relation.Format format, Goal goal, Frame frame, Budget budget) {
        List<String> pieces = format.pieces();
        Tuple args = goal.args().map(frame);
        long known = 0;
        int gaps = 0;
        int firstGap = 0;
        for (int i = 0; i < pieces.size(); i++) {
            String value = i == 0 ? "" : args.text(i);
            firstGap = value == null && gaps++ == 0 ? i : firstGap;
            known += pieces.get(i).length() + (value == null ? 0 : value.length());
        }
        String whole = args.text(0);
        if (whole == null) {
            return budget.admitText(known, goal)
                    && frame.unify(args.get(0), new Arg.Value(join(pieces, args, 0, pieces.size())));
        } else if (gaps > 0) {
            // Every gap is the same variable, so they share the remaining length equally.
            long rest = whole.length() - known;
            if (rest < 0 || rest % gaps != 0 || !fitsKnownEnds(pieces, args, whole)) {
                return false;
            }
            int start = join(pieces, args, 0, firstGap).length();
            if (!budget.admitText(rest / gaps, goal)) {
                return false;
            }
            frame.unify(args.get(firstGap), new Arg.Value(whole.substring(start, start + (int) (rest / gaps))));
            return gaps == 1 || solve(format, goal, frame, budget);
        }
        return known == whole.length() && whole.equals(join(pieces, args, 0, pieces.size()));
    }

    private static boolean fitsKnownEnds(List<String> pieces, Tuple args, String whole) {
        int first = 1;
        while (args.text(first) != null) {
            first++;
        }
        int last = args.size() - 1;
        while (args.text(last) != null) {
            last--;
        }
        return whole.startsWith(join(pieces, args, 0, first))
                && whole.endsWith(join(pieces, args, last, pieces.size()));
    }

    /** The pieces from {@code from} up to {@code to}, with the values between them. */
    private static String join(List<String> pieces, Tuple args, int from, int to) {
        StringBuilder text = new StringBuilder(pieces.get(from));
        for (int i = from + 1; i < to; i++) {
            text.append(args.text(i)).append(pieces.get(i));
        }
        return text.toString();
    }
}
