package dev.modus.internal.backend.buildkit.llb;

/** A directory that any user may write to, for the mounts of a run that need not be root's. */
final class OpenDirectory {
    static final String PATH = "/open";

    private OpenDirectory() {}

    /** A tree that holds only {@link #PATH}. It takes two ops, since the engine's umask spares only a copy's mode. */
    static LlbOutput in(LlbGraph graph) {
        LlbOutput plain = graph.addHelper(new FileOp(null).makeDirectory(PATH), "make a directory");
        return graph.addHelper(
                new FileOp(null).copy(plain, FileOp.copying("/", "/").setMode(0777)), "open it to all users");
    }
}
