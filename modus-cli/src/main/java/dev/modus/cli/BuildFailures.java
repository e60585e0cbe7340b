package dev.modus.cli;

import dev.modus.build.BuildRequest;
import dev.modus.build.BuildResult;
import dev.modus.build.StepFailure;
import dev.modus.cli.logs.FailureLogs;
import dev.modus.cli.terminal.Humanize;
import dev.modus.internal.util.Text;
import dev.modus.plan.Image;
import dev.modus.source.Diagnostic;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** Says which steps failed, where they are written, who needed them, what they printed last and where the rest is. */
final class BuildFailures {
    private static final int MAX_ANSWERS_NAMED = 8;
    private static final int MAX_STEP_WIDTH = 200;

    private BuildFailures() {}

    static List<Diagnostic> describe(
            BuildResult result, List<String> answers, BuildRequest request, Pinning pinning, FailureLogs logs) {
        List<Diagnostic> all = new ArrayList<>();
        for (StepFailure failure : result.failures()) {
            String log = logs.whereabouts(failure);
            Diagnostic error =
                    log == null ? describe(failure) : describe(failure).withNote(log);
            all.add(pinning.explain(error, failure.step(), request.contexts()));
        }
        if (request.keepGoing() && !all.isEmpty()) {
            Set<String> missing = new LinkedHashSet<>(answers);
            result.images().forEach(built -> missing.remove(built.image().literal()));
            all.add(Diagnostic.error(
                    null,
                    missing.size() + " of " + Text.count(answers.size(), "image") + " could not be built:\n"
                            + String.join("\n", missing)));
        }
        return all;
    }

    static Diagnostic describe(StepFailure failure) {
        String step = Humanize.clip(Text.withoutCredentials(failure.step().toString()), MAX_STEP_WIDTH);
        Diagnostic error = Diagnostic.error(failure.step().span(), step + " failed: " + failure.cause())
                .withNote("needed by " + literals(failure.answers()));
        if (failure.output().isEmpty()) {
            return error;
        }
        StringBuilder output = new StringBuilder("its last output:");
        failure.output().forEach(line -> output.append("\n| ").append(Humanize.output(line)));
        return error.withNote(output.toString());
    }

    /** Lists the first few answers, and says how many more there are. */
    static String literals(List<Image> answers) {
        List<String> literals = answers.stream().map(Image::literal).distinct().toList();
        int named = Math.min(literals.size(), MAX_ANSWERS_NAMED);
        return String.join(", ", literals.subList(0, named))
                + (named < literals.size() ? " and " + (literals.size() - named) + " more" : "");
    }
}
