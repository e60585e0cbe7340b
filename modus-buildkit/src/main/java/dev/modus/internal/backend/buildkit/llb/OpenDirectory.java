package dev.modus.internal.backend.buildkit.llb;

/** A directory that any user may write to. It backs the writable mounts of a run that may not be root's. */
final class OpenDirectory {
    static final String PATH = "/open";

    private OpenDirectory() {}

    /**
     * A tree that holds only {@link #PATH}. It takes two ops, because the engine applies its umask to a new directory
     * but not to a copy.
     */
    static LlbOutput in(LlbGraph graph) {
        LlbOutput plain = graph.addHelper(new FileOpBuilder(null).makeDirectory(PATH), "make a directory");
        return graph.addHelper(
                new FileOpBuilder(null)
                        .copy(plain, FileOpBuilder.copying("/", "/").setMode(0777)),
                "open it to all users");
    }
}
