package dev.modus.cli.terminal;

import dev.modus.build.BuildResult;
import dev.modus.internal.util.Text;
import dev.modus.plan.Image;
import dev.modus.plan.Plan;
import dev.modus.plan.Platform;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Counts a build's answers. An answer is done when it is built on all its platforms, and has failed if it fails on one. */
public final class AnswerCounts {
    private final Map<String, List<Platform>> platformsLeft = new LinkedHashMap<>();
    private final Set<String> done = new HashSet<>();
    private final Set<String> failed = new HashSet<>();
    private int skipped;
    private boolean ended;

    public AnswerCounts(List<Plan> plans) {
        for (Plan plan : plans) {
            for (Image image : plan.images()) {
                platformsLeft
                        .computeIfAbsent(image.literal(), first -> new ArrayList<>())
                        .add(plan.platform());
            }
        }
    }

    /** A builder may try a failed step again, so an answer that had failed can still be done. */
    public synchronized void built(Image answer, Platform platform) {
        List<Platform> left = platformsLeft.get(answer.literal());
        if (left != null && left.remove(platform) && left.isEmpty()) {
            done.add(answer.literal());
            failed.remove(answer.literal());
        }
    }

    /** An answer that was up to date counts as done. */
    public synchronized void skipped(Image answer) {
        done.add(answer.literal());
        skipped++;
    }

    public synchronized void lost(List<Image> answers) {
        for (Image answer : answers) {
            failed.add(answer.literal());
            done.remove(answer.literal());
        }
    }

    /** Corrects the counts from the result, which also knows the failures that no task reported. */
    public synchronized void correct(BuildResult result) {
        failed.clear();
        result.failures().forEach(failure -> lost(failure.answers()));
        result.images().forEach(built -> done.add(built.image().literal()));
    }

    /** From now on, the answers that are neither done nor failed count as cancelled. */
    public synchronized void end() {
        ended = true;
    }

    /** Returns all the answers, in the order of the plans. */
    public List<String> literals() {
        return List.copyOf(platformsLeft.keySet());
    }

    int total() {
        return platformsLeft.size();
    }

    synchronized int done() {
        return done.size();
    }

    synchronized int failed() {
        return failed.size();
    }

    synchronized int unfinished() {
        return total() - done.size() - failed.size();
    }

    /** Returns a line such as {@code 6 images: 2 done, 3 running, 1 failed}. */
    synchronized String heading(boolean colour) {
        return Text.count(total(), "image") + ": " + (done() - skipped) + " done"
                + (skipped > 0 ? ", " + skipped + " unchanged" : "")
                + (unfinished() > 0 ? ", " + unfinished() + (ended ? " cancelled" : " running") : "")
                + (failed() > 0 ? ", " + Style.FAILED.apply(failed() + " failed", colour) : "");
    }
}
