package dev.modus.internal.dockerfile.importer;

import java.util.List;
import java.util.stream.Collectors;

/** A clause whose steps are written, and whose logic is added once the whole file is known. */
record ImportedClause(String comments, String head, ClauseVariables variables, String steps) {
    String text() {
        return comments + head + " :-\n"
                + variables.goals().stream().map(goal -> goal + ",\n").collect(Collectors.joining()) + steps + ".\n";
    }

    /** Comments as lines of a Modusfile, with a blank line for each empty one. */
    static String lines(List<String> comments) {
        return comments.stream().map(comment -> comment + "\n").collect(Collectors.joining());
    }
}
