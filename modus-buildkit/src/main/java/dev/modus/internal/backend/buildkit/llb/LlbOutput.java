package dev.modus.internal.backend.buildkit.llb;

import dev.modus.internal.backend.buildkit.wire.Llb.Input;

/** One output of an op, which is a file system. A null {@code LlbOutput} means the empty file system. */
public record LlbOutput(LlbVertex vertex, int output) {
    Input asInput() {
        return Input.newBuilder().setDigest(vertex.digest()).setIndex(output).build();
    }
}
