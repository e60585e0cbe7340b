package dev.modus.internal.editor;

import dev.modus.internal.lang.load.Definitions;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Every mention of one predicate or operator. Programs that share an included file share the names in it, so the search
 * spreads to each program that has a file with a mention.
 *
 * @param programs those that have a mention
 * @param byFile the mentions, by the real path of their file
 */
record Usages(Set<Analysis> programs, Map<Path, List<Mention>> byFile) {
    static Usages of(EditorWorkspace workspace, Path file, Mention target) {
        IncludeGraph graph = workspace.includeGraph();
        Usages usages = new Usages(new LinkedHashSet<>(), new LinkedHashMap<>());
        Set<Path> searched = new HashSet<>();
        List<Analysis> own = workspace.programsOf(file, graph);
        Mention wanted = widened(target, own);
        for (Deque<Analysis> pending = new ArrayDeque<>(own); !pending.isEmpty(); ) {
            Analysis program = pending.remove();
            if (!usages.programs.add(program)) {
                continue;
            }
            for (Outline outline : program.outlines()) {
                Path real = Buffers.realPath(outline.path());
                List<Mention> mentions = searched.add(real) ? mentions(outline, wanted, program) : List.of();
                if (!mentions.isEmpty()) {
                    usages.byFile.put(real, mentions);
                    pending.addAll(workspace.programsOf(outline.path(), graph));
                }
            }
        }
        return usages;
    }

    /** A JSON or YAML file defines its predicate with every arity, so all calls of that name belong together. */
    private static Mention widened(Mention target, List<Analysis> programs) {
        for (Analysis program : programs) {
            for (OutlineItem item : Navigation.definitions(program, target)) {
                Mention head = item.head();
                if (head != null && program.resolved(head).arity() == Definitions.Declaration.ANY_ARITY) {
                    return target.withArity(Definitions.Declaration.ANY_ARITY);
                }
            }
        }
        return programs.isEmpty() ? target : programs.get(0).resolved(target);
    }

    private static List<Mention> mentions(Outline outline, Mention wanted, Analysis program) {
        List<Mention> found = new ArrayList<>();
        for (OutlineItem item : outline.items()) {
            for (Mention mention : item.mentions()) {
                if (mention.isNamedLike(wanted) && program.resolved(mention).accepts(wanted.arity())) {
                    found.add(mention);
                }
            }
        }
        return found;
    }

    List<Mention> all() {
        return byFile.values().stream().flatMap(List::stream).toList();
    }
}
