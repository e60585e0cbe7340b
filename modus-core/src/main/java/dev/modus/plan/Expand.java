package dev.modus.plan;

import java.util.List;

/**
 * Marks a step inside {@code ::expand} whose variables only the image can give. The paths, users and settings of its
 * action are then templates, in which {@code \$} and {@code \\} stand for a plain {@code $} and a backslash.
 *
 * @param workdirs the templates of the {@code in_workdir}s around it, outermost first, if they could not be joined into the
 *     action. That is so when a path starts with a variable, and so may turn out to be absolute.
 */
public record Expand(List<String> workdirs) {
    public Expand {
        workdirs = List.copyOf(workdirs);
    }
}
