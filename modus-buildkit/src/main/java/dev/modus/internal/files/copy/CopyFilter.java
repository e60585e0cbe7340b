package dev.modus.internal.files.copy;

import dev.modus.internal.files.context.IgnoreRules;
import dev.modus.internal.files.tree.FileEntry;
import dev.modus.internal.files.tree.FileTree;
import dev.modus.internal.files.tree.Glob;
import dev.modus.source.Diagnostic;
import dev.modus.source.ModusException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Chooses what a copy takes from below a directory, by {@code ::parents} and {@code ::exclude}. */
final class CopyFilter {
    static final CopyFilter ALL = new CopyFilter("", List.of());

    /**
     * What was chosen, depth first.
     *
     * @param onTheWay the directories among the entries that are there only because of something below them
     */
    record Chosen(List<FileEntry> entries, Set<String> onTheWay) {}

    private final @Nullable Glob include;
    private final IgnoreRules excludes;

    /** Patterns are relative to the directory. An empty {@code include} takes everything. */
    CopyFilter(String include, List<String> excludes) {
        try {
            this.include = include.isEmpty() ? null : Glob.ofPath(include);
            this.excludes = IgnoreRules.ofExcludes(excludes);
        } catch (IllegalArgumentException e) {
            throw new ModusException(
                    Diagnostic.error(null, "a pattern of this copy is not valid: " + e.getMessage()), e);
        }
    }

    Chosen below(FileTree tree, String directory) {
        if (include == null && excludes.patterns().isEmpty()) {
            return new Chosen(tree.descendants(directory), Set.of());
        }
        Chosen chosen = new Chosen(new ArrayList<>(), new HashSet<>());
        walk(tree, directory, "", include == null, IgnoreRules.Verdict.ROOT, chosen);
        return chosen;
    }

    /** A directory in which nothing can match is not listed, so it may be large or unreadable. */
    private void walk(
            FileTree tree,
            String directory,
            String prefix,
            boolean included,
            IgnoreRules.Verdict above,
            Chosen chosen) {
        List<FileEntry> entries = chosen.entries();
        for (FileEntry entry : tree.children(directory, name -> included || mayLeadToMatch(prefix + name))) {
            String path = prefix + entry.name();
            IgnoreRules.Verdict verdict = excludes.judge(path, above);
            boolean matches = included || Objects.requireNonNull(include).matches(path);
            entries.add(entry);
            int size = entries.size();
            if (entry.isDirectory() && (!verdict.ignored() || excludes.mayKeepBelow(path))) {
                walk(tree, entry.path(), path + "/", matches, verdict, chosen);
            }
            boolean wanted = matches && !verdict.ignored();
            if (!wanted && entries.size() == size) {
                entries.remove(size - 1);
            } else if (!wanted) {
                chosen.onTheWay().add(entry.path());
            }
        }
    }

    private boolean mayLeadToMatch(String path) {
        return include == null || include.matches(path) || include.canContinue(path + "/");
    }
}
