package dev.modus.render;

import dev.modus.internal.util.Graphs;
import dev.modus.internal.util.Text;
import dev.modus.proof.Proof;
import java.io.IOException;
import java.io.Writer;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;

/** Draws proofs as trees. A subproof that is used twice gets a number, and after that only the number is shown. */
public final class ProofText {
    // Deeper subproofs are drawn below as trees of their own, or a long chain would be mostly indentation.
    private static final int WIDEST_INDENT = 24 * 4;

    private record Line(Proof proof, String lead, String indent) {}

    private final Writer out;
    private final boolean compact;
    private final Map<Proof, Integer> uses = new HashMap<>();
    private final Map<Proof, Integer> numbers = new HashMap<>();
    private final Deque<Proof> continued = new ArrayDeque<>();

    private ProofText(Writer out, boolean compact) {
        this.out = out;
        this.compact = compact;
    }

    /** {@code compact} leaves out the logic below images and layers, and the places. */
    public static void write(List<Proof> proofs, boolean compact, Writer out) throws IOException {
        ProofText text = new ProofText(out, compact);
        proofs.forEach(root -> text.uses.merge(root, 1, Integer::sum));
        for (Proof proof : Graphs.postOrder(proofs, each -> children(each, compact), new HashSet<>())) {
            children(proof, compact).forEach(child -> text.uses.merge(child, 1, Integer::sum));
        }
        for (int i = 0; i < proofs.size(); i++) {
            out.write(i == 0 ? "" : "\n");
            text.draw(proofs.get(i), false);
            while (!text.continued.isEmpty()) {
                out.write("\n");
                text.draw(text.continued.remove(), true);
            }
        }
    }

    static List<Proof> children(Proof proof, boolean compact) {
        return compact && proof.type() != Proof.Type.LOGIC
                ? proof.children().stream()
                        .filter(child -> child.type() != Proof.Type.LOGIC)
                        .toList()
                : proof.children();
    }

    private void draw(Proof root, boolean isContinuation) throws IOException {
        Deque<Line> lines = new ArrayDeque<>(List.of(new Line(root, "", "")));
        while (!lines.isEmpty()) {
            Line line = lines.pop();
            Proof proof = line.proof;
            List<Proof> children = children(proof, compact);
            boolean tooDeep = line.indent.length() > WIDEST_INDENT;
            boolean numbered = numbers.containsKey(proof);
            if (!numbered && !children.isEmpty() && (tooDeep || uses.getOrDefault(proof, 0) > 1)) {
                numbers.put(proof, numbers.size() + 1);
                if (tooDeep) {
                    continued.add(proof);
                }
            }
            Integer number = numbers.get(proof);
            boolean drawnElsewhere =
                    number != null && (tooDeep || (numbered && !(isContinuation && line.lead.isEmpty())));
            String mark = number == null ? "" : drawnElsewhere ? "  see [" + number + "]" : "  [" + number + "]";
            String place = compact || drawnElsewhere
                    ? ""
                    : "  # " + proof.span().source().name() + ":" + proof.span().line();
            out.write(line.lead + Text.printable(proof.text() + mark + place) + "\n");
            for (int i = children.size() - 1; i >= 0 && !drawnElsewhere; i--) {
                boolean last = i == children.size() - 1;
                lines.push(new Line(
                        children.get(i),
                        line.indent + (last ? "└── " : "├── "),
                        line.indent + (last ? "    " : "│   ")));
            }
        }
    }
}
