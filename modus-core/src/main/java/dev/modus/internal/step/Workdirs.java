package dev.modus.internal.step;

import dev.modus.internal.util.ImagePaths;
import dev.modus.plan.Action;
import dev.modus.plan.Copy;
import dev.modus.plan.Layer;
import dev.modus.plan.Mkdir;
import dev.modus.plan.Run;
import dev.modus.plan.Write;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What {@code in_workdir} does to an action. */
public final class Workdirs {
    private Workdirs() {}

    /** The action as it is inside these directories, the outermost first. */
    public static Action join(List<String> directories, Action action) {
        String directory = joined(directories);
        if (directory.isEmpty() || !(action instanceof Layer layer)) {
            return action;
        }
        return switch (layer.kind()) {
            case RUN -> {
                Run run = (Run) layer;
                yield new Run(run.form(), run.words(), directory, run.env(), run.sandbox(), run.caching());
            }
            case COPY -> {
                Copy copy = (Copy) layer;
                yield new Copy(
                        copy.image(),
                        copy.sources(),
                        ImagePaths.join(directory, copy.destination()),
                        copy.access(),
                        copy.options(),
                        copy.caching());
            }
            case WRITE -> {
                Write write = (Write) layer;
                yield new Write(
                        ImagePaths.join(directory, write.path()),
                        write.text(),
                        write.expandsText(),
                        write.access(),
                        write.caching());
            }
            case MKDIR -> {
                Mkdir mkdir = (Mkdir) layer;
                yield new Mkdir(ImagePaths.join(directory, mkdir.path()), mkdir.owner(), mkdir.caching());
            }
            case MERGE -> layer;
        };
    }

    /** The one directory that nested ones come to; empty if there are none. */
    public static String joined(List<String> directories) {
        String joined = "";
        for (String directory : directories) {
            joined = directory.isEmpty() ? joined : ImagePaths.join(joined, directory);
        }
        return joined;
    }

    /** The path that an action writes to without a container; null if it has none. */
    public static @Nullable String destination(Action action) {
        if (!(action instanceof Layer layer)) {
            return null;
        }
        return switch (layer.kind()) {
            case COPY -> ((Copy) layer).destination();
            case WRITE -> ((Write) layer).path();
            case MKDIR -> ((Mkdir) layer).path();
            case RUN, MERGE -> null;
        };
    }
}
