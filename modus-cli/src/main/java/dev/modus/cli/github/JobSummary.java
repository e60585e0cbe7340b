package dev.modus.cli.github;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.StandardOpenOption.APPEND;
import static java.nio.file.StandardOpenOption.CREATE;

import dev.modus.build.BuildResult;
import dev.modus.build.BuiltImage;
import dev.modus.build.StepFailure;
import dev.modus.cli.terminal.Humanize;
import dev.modus.internal.util.Text;
import dev.modus.plan.Image;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** The table of a build's answers, as Markdown for the page of a workflow run. */
public final class JobSummary {
    // The runner drops a step's whole summary if it is larger than 1 MiB. Some room is left for other commands.
    private static final int MAX_BYTES = 1_000_000;
    private static final int MAX_CELL_WIDTH = 300;

    private JobSummary() {}

    /** Adds the table to the file, after what earlier commands of the step have written. */
    public static void append(Path file, List<String> answers, BuildResult result) throws IOException {
        long room = MAX_BYTES - (Files.exists(file) ? Files.size(file) : 0);
        StringBuilder text = new StringBuilder("\n### Modus: " + Text.count(answers.size(), "image") + "\n\n")
                .append("| Answer | Result | Tags | Id | Platforms |\n|---|---|---|---|---|\n");
        List<String> rows = rows(answers, result);
        for (int i = 0; i < rows.size(); i++) {
            room -= rows.get(i).getBytes(UTF_8).length;
            if (room < 0) {
                text.append("\nThe summary has no room for " + (rows.size() - i) + " more.\n");
                break;
            }
            text.append(rows.get(i));
        }
        Files.write(file, text.append('\n').toString().getBytes(UTF_8), CREATE, APPEND);
    }

    /** Failures come first, since they are what the reader came for and must not be cut off. */
    private static List<String> rows(List<String> answers, BuildResult result) {
        Map<String, BuiltImage> images = new HashMap<>();
        result.images().forEach(built -> images.put(built.image().literal(), built));
        Map<String, StepFailure> failures = new HashMap<>();
        for (StepFailure failure : result.failures()) {
            for (Image answer : failure.answers()) {
                failures.putIfAbsent(answer.literal(), failure);
            }
        }
        List<String> failed = new ArrayList<>();
        List<String> others = new ArrayList<>();
        for (String answer : answers) {
            BuiltImage built = images.get(answer);
            StepFailure failure = failures.get(answer);
            if (built != null) {
                others.add(row(
                        answer,
                        outcome(built),
                        lines(built.image().tags()),
                        code(Humanize.id(built.digest())),
                        lines(built.platforms())));
            } else if (failure != null) {
                failed.add(row(
                        answer, "**failed** at " + code(failure.step().span() + ": " + failure.cause()), "", "", ""));
            } else {
                others.add(row(answer, "cancelled", "", "", ""));
            }
        }
        failed.addAll(others);
        return failed;
    }

    private static String outcome(BuiltImage image) {
        if (!image.built()) {
            return "unchanged";
        }
        return image.pushedDigest() == null ? "built" : "pushed";
    }

    private static String row(String answer, String... cells) {
        return "| " + code(answer) + " | " + String.join(" | ", cells) + " |\n";
    }

    private static String lines(List<?> items) {
        return items.stream().map(item -> code(item.toString())).collect(Collectors.joining("<br>"));
    }

    /**
     * Shows text as it is. Numeric references mean nothing to Markdown or to a table, and inside {@code code} GitHub makes
     * no links, mentions or emoji.
     */
    private static String code(String text) {
        StringBuilder out = new StringBuilder("<code>");
        for (char c : Humanize.clip(Text.printable(text), MAX_CELL_WIDTH).toCharArray()) {
            if (c > 127 || Character.isLetterOrDigit(c) || " \"(),-/=".indexOf(c) >= 0) {
                out.append(c);
            } else {
                out.append("&#").append((int) c).append(';');
            }
        }
        return out.append("</code>").toString();
    }
}
