package dev.modus.cli.terminal;

import static org.assertj.core.api.Assertions.assertThat;

import dev.modus.build.ProgressListener.Outcome;
import dev.modus.build.Task;
import dev.modus.plan.Plan;
import dev.modus.source.Diagnostic;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

class DisplayTest {
    private static final String MODUSFILE = "v(\"a\"). v(\"b\"). v(\"c\"). app(V) :- v(V), from(\"x\"), run(V).";

    private final List<Plan> plans = Matrix.plans(MODUSFILE, "app(V)");
    private final List<Task> tasks = Matrix.runs(plans);
    private final TaskLabels labels = new TaskLabels(plans);
    private final AnswerCounts answers = new AnswerCounts(plans);
    private final StringWriter text = new StringWriter();
    private final PrintWriter out = new PrintWriter(text);

    /** One reason comes while its task runs, one just after the end, and one when a notice has pushed its row away. */
    private void giveReasons(Display display, Runnable frame) {
        tasks.forEach(display::started);
        display.reason(tasks.get(0), "early");
        frame.run();
        tasks.forEach(task -> display.finished(task, Outcome.DONE));
        display.reason(tasks.get(1), "soon\nafter");
        display.notice(Diagnostic.notice(null, "something"));
        display.reason(tasks.get(2), "late");
        display.close();
    }

    /** Returns what a terminal would show after the text, with the times left out. */
    private List<String> screen() {
        List<String> lines = new ArrayList<>();
        Matcher piece = Pattern.compile("\u001b\\[(\\d+)A|\u001b\\[[?\\d]*[Jhl]|\r|(.*)\n")
                .matcher(text.toString());
        while (piece.find()) {
            if (piece.group(1) != null) {
                lines.subList(lines.size() - Integer.parseInt(piece.group(1)), lines.size())
                        .clear();
            } else if (piece.group(2) != null) {
                lines.add(piece.group(2)
                        .replaceAll("\\d+\\.\\ds", "")
                        .replaceAll(" +", " ")
                        .strip());
            }
        }
        return lines;
    }

    @Test
    void reasonsStayOnTheScreenWheneverTheyCome() {
        LiveDisplay display = new LiveDisplay(new Screen(out), false, labels, answers, notice -> {});
        giveReasons(display, display::paint);

        assertThat(screen())
                .startsWith(
                        "done [app(\"a\")] run(\"a\")",
                        "why: early",
                        "done [app(\"b\")] run(\"b\")",
                        "why: soon\\nafter",
                        "done [app(\"c\")] run(\"c\")",
                        "ran [app(\"c\")] run(\"c\")",
                        "why: late")
                .hasSize(9);
    }

    @Test
    void aFrameLeavesTheWindowsTopRowAlone() {
        Screen window = new Screen(out);
        LiveDisplay display = new LiveDisplay(window, false, labels, answers, notice -> {});
        for (int i = 0; i < 100; i++) {
            display.started(new Task("task " + i, null));
        }
        display.paint();

        assertThat(screen()).hasSize(window.height() - 2).startsWith("3 images: 0 done, 3 running", "=> task 0");
    }

    @Test
    void aLateReasonKeepsItsTasksNumber() {
        giveReasons(Display.plain(out, labels, answers, notice -> {}), () -> {});
        assertThat(text.toString().lines()).contains("#1 why: early", "#2 why: soon\\nafter", "#3 why: late");

        giveReasons(Display.json(new EventStream(out), labels, answers), () -> {});
        assertThat(text.toString().lines().filter(line -> line.contains("\"event\":\"reason\"")))
                .hasSize(3)
                .last()
                .asString()
                .endsWith("\"task\":3,\"text\":\"late\"}");
    }

    @Test
    void anAnswerIsDoneOnlyOnAllItsPlatforms() {
        List<Plan> two = Matrix.plans(MODUSFILE, "app(V)", "linux/amd64", "linux/arm64");
        AnswerCounts counts = new AnswerCounts(two);
        two.get(0).images().forEach(image -> counts.built(image, two.get(0).platform()));
        assertThat(counts.heading(false)).isEqualTo("3 images: 0 done, 3 running");

        Plan arm = two.get(1);
        counts.lost(arm.images().subList(0, 2));
        counts.built(arm.images().get(0), arm.platform());
        assertThat(counts.heading(false)).isEqualTo("3 images: 1 done, 1 running, 1 failed");

        counts.end();
        assertThat(counts.heading(false)).isEqualTo("3 images: 1 done, 1 cancelled, 1 failed");
    }
}
