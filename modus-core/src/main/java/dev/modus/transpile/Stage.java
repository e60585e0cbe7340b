package dev.modus.transpile;

import java.util.ArrayList;
import java.util.List;

/** A stage that is still being written. It gets its name when it is finished. */
record Stage(String base, List<String> instructions) {
    Stage(String base) {
        this(base, new ArrayList<>());
    }

    Stage add(String instruction) {
        instructions.add(instruction);
        return this;
    }
}
