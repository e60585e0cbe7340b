package dev.modus.internal.backend.stepwise;

import dev.modus.build.BuildRequest;
import dev.modus.build.ProgressListener;
import dev.modus.internal.backend.InputListener;
import dev.modus.internal.files.context.BuildContext;
import dev.modus.internal.files.tree.FileTree;

/**
 * Files that a step can copy or mount, and that are in no layer: a directory of this machine, a download or a git
 * checkout. They are read lazily, from any thread, until the build ends. A relative source starts at their root.
 *
 * @param origin names them in the keys of {@link TarDigest}, and holds no credentials. It is a download's digest, a
 *     checkout's commit or a directory's path. A cache key must still take in the files that its step reads.
 * @param hasOwnTimes whether the mtimes are the same on every machine, as those of a download are
 */
public record SourceFiles(FileTree tree, String origin, boolean hasOwnTimes) {
    public static SourceFiles openContext(BuildRequest request, ProgressListener progress) {
        return of(InputListener.of(progress).opened(BuildContext.open(request.context(), progress::notice)));
    }

    public static SourceFiles of(BuildContext directory) {
        return new SourceFiles(directory, directory.directory().toString(), false);
    }
}
