package dev.modus.llb;

import dev.modus.wire.Llb.Edge;

/** A file system that an op gives. Wherever one may be null, null is the empty file system. */
public record Tree(Vertex vertex, int output) {
    Edge edge() {
        return Edge.newBuilder().setDigest(vertex.digest()).setOutput(output).build();
    }
}
