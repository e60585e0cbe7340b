package dev.modus.internal.backend.buildkit;

import dev.modus.build.ProgressListener;
import dev.modus.internal.backend.buildkit.StatusReader.Failure;
import dev.modus.internal.backend.buildkit.llb.LlbVertex;
import dev.modus.internal.transport.net.Retries;
import dev.modus.plan.Download;
import dev.modus.plan.Git;
import dev.modus.source.Diagnostic;
import java.util.HashMap;
import java.util.Map;

/**
 * Decides which failed downloads and checkouts get another attempt, which the engine itself never gives them. An attempt
 * is a whole job: within one, a failed op stays failed, and so does every other op with the same cache key.
 */
final class FetchRetries {
    private record Fault(int attempts, String cause, boolean again) {}

    private final ProgressListener progress;
    private final Map<LlbVertex, Fault> earlier = new HashMap<>();
    private final Map<LlbVertex, Fault> current = new HashMap<>();

    FetchRetries(ProgressListener progress) {
        this.progress = progress;
    }

    /** Whether the next job should try a failed step again. All targets that need the step get the same answer. */
    synchronized boolean allows(Failure failure, String cause) {
        if (!(failure.step().action() instanceof Download || failure.step().action() instanceof Git)) {
            return false;
        }
        return current.computeIfAbsent(failure.vertex(), vertex -> classify(failure, cause))
                .again();
    }

    private Fault classify(Failure failure, String cause) {
        Fault last = earlier.getOrDefault(failure.vertex(), new Fault(0, "", true));
        // The engine takes an error page for the file, so a wrong checksum is certain only once it has come twice.
        boolean temporary = StepError.isWrongChecksum(cause)
                ? !cause.equals(last.cause())
                : Retries.soundsPassing(cause + " " + String.join(" ", failure.output()));
        Fault fault = new Fault(last.attempts() + 1, cause, temporary && last.attempts() + 1 < Retries.MAX_ATTEMPTS);
        if (fault.again()) {
            progress.notice(Diagnostic.notice(null, "trying " + failure.step() + " again: " + cause));
        }
        return fault;
    }

    /** Waits until the next job may start. */
    synchronized void pause() throws InterruptedException {
        int attempts = current.values().stream().mapToInt(Fault::attempts).max().orElse(1);
        earlier.putAll(current);
        current.clear();
        Thread.sleep(Retries.pause(attempts).toMillis());
    }
}
