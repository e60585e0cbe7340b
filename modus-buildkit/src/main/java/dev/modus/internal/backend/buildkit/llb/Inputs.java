package dev.modus.internal.backend.buildkit.llb;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Numbers the inputs of an op as it is put together. */
final class Inputs {
    /** The index that means "no input" or "no output". */
    static final int NONE = -1;

    private final List<LlbOutput> trees = new ArrayList<>();

    int indexOf(@Nullable LlbOutput tree) {
        if (tree == null) {
            return NONE;
        }
        for (int i = 0; i < trees.size(); i++) {
            if (trees.get(i).vertex().equals(tree.vertex()) && trees.get(i).output() == tree.output()) {
                return i;
            }
        }
        trees.add(tree);
        return trees.size() - 1;
    }

    List<LlbOutput> trees() {
        return trees;
    }
}
