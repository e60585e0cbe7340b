package dev.modus.plan;

import java.util.List;

/** An action that adds exactly one layer. */
public sealed interface Layer extends Action permits Run, Copy, Write, Mkdir, Merge {
    /** One constant for each record that implements {@link Layer}. */
    enum Kind {
        RUN,
        COPY,
        WRITE,
        MKDIR,
        MERGE
    }

    Kind kind();

    /** What decides, beside its content, whether the layer is made again. */
    Caching caching();

    /** The images, other than its parent, whose files it reads. */
    List<Step> sourceImages();

    /** The paths that it reads in the build context, as written, wildcards included. */
    List<String> contextSources();

    @Override
    default Type type() {
        return Type.LAYER;
    }
}
