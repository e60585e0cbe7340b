package dev.modus.cli;

import dev.modus.LockKey;
import dev.modus.Lockfile;
import dev.modus.Program;
import dev.modus.cli.LockSurvey.Use;
import dev.modus.cli.flags.LockFlags;
import dev.modus.internal.util.Suggestions;
import dev.modus.internal.util.Text;
import dev.modus.source.Diagnostic;
import dev.modus.source.ModusException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
        name = "lock",
        description = "Pin the bases, git refs and downloads in Modusfile.lock.",
        footer = {
            "  modus lock",
            "  modus lock . 'app(X)' --platform linux/amd64,linux/arm64",
            "  modus lock --update alpine",
            "  modus lock --check"
        })
final class LockCommand extends Subcommand {
    @Mixin
    private final ProgramOptions source = ProgramOptions.hereByDefault();

    @Mixin
    private final QueryArgument queries = QueryArgument.forLock();

    @Mixin
    private LockFlags flags;

    @Override
    int run(Console console) throws IOException {
        flags.refuseContradictions();
        Program program = source.load(console);
        Path file = source.lockfile();
        Optional<Lockfile> existing = Lockfile.loadIfExists(file);
        String obstacle = flags.check() ? null : ResultFile.obstacle(file);
        if (flags.check() && existing.isEmpty()) {
            throw new ModusException(Diagnostic.error(null, "there is no " + file + " to check")
                    .withHelp("write it with `modus lock`, and commit it"));
        } else if (obstacle != null) {
            throw new ModusException(Diagnostic.error(null, "cannot write " + file + ": " + obstacle));
        }
        Lockfile old = existing.orElse(Lockfile.empty(file.toString()));
        LockSurvey survey = new LockSurvey(program, flags.platforms(), flags.contexts(), console::report);
        Map<LockKey, List<Use>> uses =
                queries.texts().isEmpty() && program.defaultQuery().isEmpty()
                        ? survey.ofEveryRule()
                        : survey.of(queries.of(program));
        return Interruption.guard(console, () -> {
            Lockfile fresh = renew(old, uses, console);
            String changes = LockReport.of(old, fresh, uses, !flags.check());
            boolean writes = !flags.check() && (existing.isEmpty() || !changes.isEmpty());
            if (writes) {
                ResultFile.write(file, fresh.toString());
            }
            console.print(changes);
            console.inform(Text.printable(summary(fresh, uses, writes, !changes.isEmpty())) + "\n");
            return flags.check() && !changes.isEmpty() ? Main.FAULT : 0;
        });
    }

    /** The lock as this command leaves it, or as {@code --update} would if it only checks. */
    private Lockfile renew(Lockfile old, Map<LockKey, List<Use>> uses, Console console) throws InterruptedException {
        Lockfile kept = flags.removeUnused() ? old.without(unused(old, uses)) : old;
        Map<LockKey, String> pins = kept.pins();
        Set<LockKey> known = new TreeSet<>(uses.keySet());
        known.addAll(pins.keySet());

        Set<LockKey> wanted = named("--update", flags.updatedNames(), known);
        Set<LockKey> unpinned = named("--unpin", flags.unpinnedNames(), known);
        if (wanted.stream().anyMatch(unpinned::contains)) {
            throw wrongCall("--update and --unpin name the same line");
        }
        for (LockKey key : known) {
            // A query narrows an update to what it reaches.
            boolean covered =
                    (flags.updatesAll() || flags.check()) && (queries.texts().isEmpty() || uses.containsKey(key));
            if (!pins.containsKey(key) || (covered && !pins.get(key).equals(Lockfile.UNPINNED))) {
                wanted.add(key);
            }
        }
        wanted.removeAll(unpinned);
        Map<LockKey, String> changed = new HashMap<>(new PinLookup(kept, uses, console).current(wanted));
        unpinned.forEach(key -> changed.put(key, Lockfile.UNPINNED));
        return kept.with(changed);
    }

    private static List<LockKey> unused(Lockfile lock, Map<LockKey, List<Use>> uses) {
        return lock.pins().keySet().stream()
                .filter(key -> !uses.containsKey(key))
                .toList();
    }

    private static Set<LockKey> named(String option, List<String> names, Set<LockKey> known) {
        Set<LockKey> chosen = new TreeSet<>();
        for (String name : names) {
            List<LockKey> keys = known.stream().filter(key -> key.isNamed(name)).toList();
            if (keys.isEmpty()) {
                String nearest = Suggestions.didYouMean(
                        name, known.stream().map(LockKey::shortName).toList());
                throw new ModusException(Diagnostic.error(
                                null,
                                option + ": nothing in the lock is called "
                                        + Text.quote(Text.printable(Text.withoutCredentials(name))))
                        .withHelp(nearest != null ? nearest : "name an image, with or without its tag, or an address"));
            }
            chosen.addAll(keys);
        }
        return chosen;
    }

    private String summary(Lockfile lock, Map<LockKey, List<Use>> uses, boolean written, boolean differs) {
        if (flags.check() && differs) {
            return lock.name() + " is out of date; `modus lock --update` renews it";
        }
        int unused = unused(lock, uses).size();
        return (written ? "Wrote " + lock.name() + ", with " : lock.name() + " is unchanged, with ")
                + Text.count(lock.pins().size(), "name")
                + (unused == 0 ? "" : "; the query does not reach " + unused + ", which --remove-unused would drop");
    }
}
