package dev.modus.internal.reasons;

import dev.modus.internal.files.tree.ByteText;
import dev.modus.internal.util.Text;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * How two listings of a step's files differ. A directory that came or went counts only if it was empty.
 *
 * @param remoded those whose mode alone has changed
 */
public record FileChanges(List<String> changed, List<String> added, List<String> removed, List<String> remoded) {
    public static FileChanges between(FileListing before, FileListing now) {
        List<String> changed = new ArrayList<>();
        List<String> added = new ArrayList<>();
        List<String> remoded = new ArrayList<>();
        now.files().forEach((name, state) -> {
            FileListing.State old = before.files().get(name);
            if (old == null) {
                added.add(name);
            } else if (old.content() != state.content()) {
                changed.add(name);
            } else if (old.mode() != state.mode()) {
                remoded.add(name);
            }
        });
        List<String> removed = before.files().keySet().stream()
                .filter(name -> !now.files().containsKey(name))
                .toList();
        return new FileChanges(changed, withoutParents(added), withoutParents(removed), remoded);
    }

    private static List<String> withoutParents(List<String> names) {
        Set<String> parents = new HashSet<>();
        for (String name : names) {
            parents.add(name.substring(0, Math.max(0, name.lastIndexOf('/'))));
        }
        return names.stream().filter(name -> !parents.contains(name)).toList();
    }

    /** Returns every file that differs, with the one that {@link #summary} names first. */
    public List<String> names() {
        List<String> names = new ArrayList<>(changed);
        names.addAll(added);
        names.addAll(removed);
        names.addAll(remoded);
        return names;
    }

    boolean isEmpty() {
        return changed.isEmpty() && added.isEmpty() && removed.isEmpty() && remoded.isEmpty();
    }

    /** Such as {@code src/a.c changed, and 2 more files}. There must be a change. */
    String summary() {
        List<String> names = names();
        String first = shown(names.get(0));
        String text;
        if (!changed.isEmpty()) {
            text = first + " changed";
        } else if (!added.isEmpty()) {
            text = first + " was added";
        } else {
            text = removed.isEmpty() ? "the mode of " + first + " changed" : first + " was removed";
        }
        return names.size() == 1 ? text : text + ", and " + Text.count(names.size() - 1, "more file");
    }

    private static String shown(String name) {
        return Text.printable(ByteText.isUtf8(name) ? name : ByteText.quote(name));
    }
}
