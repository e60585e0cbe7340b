package dev.modus.transpile;

import java.util.ArrayList;
import java.util.List;

/**
 * A stage that is still being written. It gets its name when it is finished.
 *
 * @param base what follows {@code FROM}, flags included
 */
record Stage(String base, List<String> instructions) {
    Stage(String base) {
        this(base, new ArrayList<>());
    }

    Stage add(String instruction) {
        instructions.add(Quoting.wrapped(instruction));
        return this;
    }

    /** Adds an instruction that holds the opening of this here-document. */
    Stage add(String instruction, HeredocText heredoc) {
        instructions.add(Quoting.wrapped(instruction) + "\n" + heredoc.rest());
        return this;
    }
}
