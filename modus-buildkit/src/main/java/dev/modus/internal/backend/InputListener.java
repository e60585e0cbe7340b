package dev.modus.internal.backend;

import dev.modus.build.ProgressListener;
import dev.modus.build.Task;
import dev.modus.internal.files.context.BuildContext;
import dev.modus.internal.files.tree.FileTree;
import dev.modus.internal.image.config.ImageConfig;
import dev.modus.plan.Platform;
import dev.modus.plan.Step;

/**
 * Hears which bases and directories a backend builds from, so that nobody has to look them up a second time. The progress
 * listener of a build may implement it. Backends report bases through {@link UsedBases}, from several threads at once.
 */
public interface InputListener {
    InputListener NONE = new InputListener() {};

    static InputListener of(ProgressListener progress) {
        return progress instanceof InputListener listener ? listener : NONE;
    }

    /** An image was looked up for a platform. */
    default void foundImage(Step base, Platform platform, ImageConfig config) {}

    /** A base that is only files was opened. The origin of a checkout is its commit, and that of a download its digest. */
    default void foundFiles(Step base, FileTree files, String origin) {}

    /** The builder has not found the task's step in its cache, and is about to do it. BuildKit does not tell this. */
    default void missed(Task task) {}

    /** A directory of this machine was opened. Returns the same directory. */
    default BuildContext opened(BuildContext directory) {
        return directory;
    }
}
