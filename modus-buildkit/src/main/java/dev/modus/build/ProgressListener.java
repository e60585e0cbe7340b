package dev.modus.build;

import dev.modus.plan.Image;
import dev.modus.plan.Plan;
import dev.modus.plan.Platform;
import dev.modus.source.Diagnostic;
import java.time.Duration;
import java.util.List;

/**
 * Receives build progress. Calls come from several threads at once. Each task is started once and finished at most once,
 * however many answers share it.
 */
public interface ProgressListener {
    /** A listener that ignores everything. */
    ProgressListener SILENT = new ProgressListener() {};

    /** How a task ended. */
    enum Outcome {
        DONE,
        CACHED,
        FAILED,
        CANCELLED
    }

    /** The task has begun. */
    default void started(Task task) {}

    /** One line that the task printed, without its line end and with secrets masked. */
    default void output(Task task, String line) {}

    /** Bytes moved so far; {@code total} is 0 when it is unknown. */
    default void transferred(Task task, long bytes, long total) {}

    /** The task has ended. */
    default void finished(Task task, Outcome outcome) {}

    /**
     * Says in one line why the task ran and was not taken from the cache, such as {@code src/main.c changed}. It may come
     * at any time after the task has started, even shortly after it has finished.
     */
    default void reason(Task task, String reason) {}

    /**
     * All steps of an answer are done on one platform. Storing or publishing the image may still fail. The event comes
     * again if the answer moves to another builder.
     */
    default void built(Image answer, Platform platform) {}

    /** {@link BuildOptions#changed} found an answer up to date on all of its platforms, so none of its steps will run. */
    default void skipped(Image answer) {}

    /**
     * The builder starts on these plans, to whose steps the tasks will belong. They are the request's own unless
     * fingerprints were needed, and with nothing to build the event does not come.
     */
    default void building(List<Plan> plans, String builder) {}

    /** Something that the user should know and that does not stop the build. */
    default void notice(Diagnostic notice) {}

    /** The wall time of a phase: {@code resolve}, {@code build}, {@code export} or {@code push}. */
    default void phase(String name, Duration time) {}
}
