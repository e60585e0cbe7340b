package dev.modus.internal.backend.buildkit.llb;

import dev.modus.internal.backend.buildkit.wire.Llb.Edge;

/** A file system that an op gives. Wherever one may be null, null is the empty file system. */
public record LlbOutput(Vertex vertex, int output) {
    Edge edge() {
        return Edge.newBuilder().setDigest(vertex.digest()).setOutput(output).build();
    }
}
