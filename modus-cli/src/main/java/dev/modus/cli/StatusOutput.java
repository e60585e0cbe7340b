package dev.modus.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.modus.build.AnswerStatus;
import dev.modus.cli.terminal.Humanize;
import dev.modus.cli.terminal.TextTable;
import dev.modus.internal.image.oci.Json;
import dev.modus.internal.util.Text;
import dev.modus.plan.Image;
import dev.modus.plan.Platform;
import dev.modus.plan.Step;
import java.util.List;
import java.util.Locale;
import java.util.StringJoiner;

/** Prints the status of answers, as a table or as a JSON list with one to a line. */
final class StatusOutput {
    private static final int TABLE_STEP_WIDTH = 60;

    /** A script may be long, and CI systems limit the size of a job matrix. */
    private static final int JSON_STEP_WIDTH = 200;

    private StatusOutput() {}

    static String table(List<AnswerStatus> answers) {
        TextTable table = new TextTable(List.of("ANSWER", "STATUS", "WHY"));
        for (AnswerStatus answer : answers) {
            Step step = answer.step();
            String where = step == null ? "" : text(step, TABLE_STEP_WIDTH) + " at " + step.span() + ": ";
            table.add(List.of(answer.image().literal(), state(answer), where + answer.reason()));
        }
        return table.toString();
    }

    static String json(List<AnswerStatus> answers, AnswerQueries queries) {
        StringJoiner list = ImageJson.list();
        for (AnswerStatus answer : answers) {
            Image image = answer.image();
            ObjectNode entry = ImageJson.answer(image.predicate(), image.args());
            entry.put("query", queries.of(answer)).put("status", state(answer));
            entry.set("tags", Json.array(image.tags()));
            entry.set(
                    "platforms",
                    Json.array(
                            answer.platforms().stream().map(Platform::toString).toList()));
            if (answer.fingerprint() != null) {
                entry.put("fingerprint", answer.fingerprint());
            }
            if (!answer.staleTags().isEmpty()) {
                entry.set("staleTags", Json.array(answer.staleTags()));
            }
            Step step = answer.step();
            if (step != null) {
                entry.put("step", text(step, JSON_STEP_WIDTH))
                        .put("place", step.span().toString());
            }
            if (!answer.reason().isEmpty()) {
                entry.put("reason", Text.withoutCredentials(answer.reason()));
            }
            list.add(new String(Json.bytes(entry), UTF_8));
        }
        return list.toString();
    }

    private static String state(AnswerStatus answer) {
        return answer.state().name().toLowerCase(Locale.ROOT);
    }

    private static String text(Step step, int width) {
        return Humanize.clip(Text.withoutCredentials(step.toString()), width);
    }
}
