package dev.modus.internal.solve.solver;

/**
 * The sizes from which the solver spends work on choosing a better order. They change its speed and never its answers,
 * so tests lower them to reach that code with small programs.
 *
 * @param fewAnswers a goal with no more answers than this is taken without a look at the others
 * @param firstTrial the steps that a goal gets when its answers are first counted
 * @param shortScan a scan of more rows than this resumes at the row that gave the last answer
 * @param boundCalls how many bound calls a predicate must have had before its open call is tried
 * @param stepsPerBoundCall the steps that each of those must have cost. A lookup through an index takes far fewer.
 * @param stepsOfBoundCalls the steps that they must have cost together
 */
public record Thresholds(
        int fewAnswers, long firstTrial, int shortScan, int boundCalls, int stepsPerBoundCall, long stepsOfBoundCalls) {
    public static final Thresholds DEFAULT = new Thresholds(8, 256, 32, 4, 64, 2048);
}
