package dev.modus.plan;

/** An action that starts an image, and so has no parent. */
public sealed interface Base extends Action permits From, Download, Git, NamedContext, Folder {
    /** One constant for each record that implements {@link Base}. */
    enum Kind {
        FROM,
        DOWNLOAD,
        GIT,
        NAMED_CONTEXT,
        FOLDER
    }

    Kind kind();

    @Override
    default Type type() {
        return Type.BASE;
    }
}
