package dev.modus.cli;

import dev.modus.LockKey;
import dev.modus.Lockfile;
import dev.modus.cli.LockSurvey.Use;
import dev.modus.cli.terminal.Humanize;
import dev.modus.internal.util.Text;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;

/** Says how two locks differ, and which answers each moved pin changes. */
final class LockReport {
    private LockReport() {}

    /**
     * One line for each name that differs, or nothing if the locks have the same pins.
     *
     * @param written whether the new lock takes the place of the old one, which {@code --check} does not do
     */
    static String of(Lockfile old, Lockfile fresh, Map<LockKey, List<Use>> uses, boolean written) {
        Map<LockKey, String> before = old.pins();
        Map<LockKey, String> after = fresh.pins();
        TreeSet<LockKey> keys = new TreeSet<>(before.keySet());
        keys.addAll(after.keySet());
        StringBuilder text = new StringBuilder();
        for (LockKey key : keys) {
            String from = before.get(key);
            String to = after.get(key);
            if (to == null) {
                text.append(line("removed", key, ""));
            } else if (from == null) {
                text.append(line(written ? "added" : "missing", key, " " + Humanize.id(to)));
            } else if (!from.equals(to)) {
                text.append(
                        line(written ? "updated" : "moved", key, " " + Humanize.id(from) + " -> " + Humanize.id(to)));
                LockSurvey.answers(uses.getOrDefault(key, List.of()))
                        .forEach(answer -> text.append("  changes " + Text.printable(answer) + "\n"));
            }
        }
        return text.toString();
    }

    private static String line(String verb, LockKey key, String pins) {
        return verb + " " + Text.printable(key.shortName()) + pins + "\n";
    }
}
