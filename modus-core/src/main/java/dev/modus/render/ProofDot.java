package dev.modus.render;

import dev.modus.internal.util.Graphs;
import dev.modus.proof.Proof;
import java.io.IOException;
import java.io.Writer;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;

/** Proofs as a Graphviz graph, in which a shared subproof is one node. */
public final class ProofDot {
    private ProofDot() {}

    /** {@code compact} leaves out the logic below images and layers. */
    public static void write(List<Proof> proofs, boolean compact, Writer out) throws IOException {
        Map<Proof, String> ids = new HashMap<>();
        try (DotWriter dot = new DotWriter(out, "proof", "rankdir=LR; ordering=out")) {
            for (Proof proof : Graphs.postOrder(proofs, each -> ProofText.children(each, compact), new HashSet<>())) {
                String id = "p" + ids.size();
                ids.put(proof, id);
                dot.node(
                        id,
                        List.of(proof.text()),
                        switch (proof.type()) {
                            case RULE -> DotWriter.GOAL;
                            case LOGIC -> DotWriter.FAINT;
                            case STEP, OPERATOR -> DotWriter.PLAIN;
                        });
                for (Proof child : ProofText.children(proof, compact)) {
                    dot.edge(id, String.valueOf(ids.get(child)), child.type() == Proof.Type.LOGIC);
                }
            }
        }
    }
}
