package dev.modus.internal.reasons;

import java.util.ArrayList;
import java.util.List;

/**
 * The steps of one answer in one earlier build. As text it is one line: the answer, and then a word for each step.
 *
 * @param answer the digest of its literal and its platform
 */
record RecordedBuild(String answer, List<RecordedBuild.Entry> steps) {
    /** How far a step got. */
    enum Progress {
        BUILT,
        FAILED,
        UNFINISHED
    }

    /** {@code chain} is the digest of the outline and of the chains of the step's inputs. */
    record Entry(StepOutline outline, String chain, Progress progress) {}

    List<StepOutline> outlines() {
        return steps.stream().map(Entry::outline).toList();
    }

    String line() {
        StringBuilder line = new StringBuilder(answer);
        for (Entry step : steps) {
            line.append(' ').append(String.join(".", step.outline.parts()));
            line.append('.').append(step.chain).append('.').append(step.progress);
        }
        return line.toString();
    }

    static String answerOf(String line) {
        return line.substring(0, line.indexOf(' '));
    }

    static RecordedBuild parse(String line) {
        String[] words = line.split(" ", -1);
        List<Entry> steps = new ArrayList<>();
        for (int i = 1; i < words.length; i++) {
            String[] parts = words[i].split("\\.", -1);
            StepOutline outline = new StepOutline(parts[0], parts[1], parts[2], parts[3], parts[4], parts[5]);
            steps.add(new Entry(outline, parts[6], Progress.valueOf(parts[7])));
        }
        return new RecordedBuild(words[0], steps);
    }
}
