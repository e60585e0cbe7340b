package dev.modus.cli;

import dev.modus.LockKey;
import dev.modus.Lockfile;
import dev.modus.cli.LockSurvey.Use;
import dev.modus.internal.concurrent.Parallel;
import dev.modus.internal.files.usage.UserDirectories;
import dev.modus.internal.transport.remote.RemotePins;
import dev.modus.internal.util.Text;
import dev.modus.plan.Base;
import dev.modus.source.Diagnostic;
import dev.modus.source.ModusException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentSkipListMap;

/** Looks up the pins for {@code modus lock}, and decides which failures stop it. */
final class PinLookup {
    private static final int AT_ONCE = 8;

    private final Lockfile lock;
    private final Map<LockKey, List<Use>> uses;
    private final Console console;
    private final Map<LockKey, String> found = new ConcurrentHashMap<>();
    private final Map<LockKey, Diagnostic> failures = new ConcurrentSkipListMap<>();

    PinLookup(Lockfile lock, Map<LockKey, List<Use>> uses, Console console) {
        this.lock = lock;
        this.uses = uses;
        this.console = console;
    }

    /**
     * What each name stands for now. A new name that only a guessed platform reaches is left out if it cannot be found,
     * as when a tool has no download for s390x.
     *
     * @throws ModusException with every other name that cannot be found
     */
    Map<LockKey, String> current(Collection<LockKey> keys) throws InterruptedException {
        try (RemotePins remote = new RemotePins(UserDirectories.cache(console.environment()), console.environment())) {
            Parallel.each(List.copyOf(keys), AT_ONCE, key -> lookUp(key, remote));
        }
        Map<LockKey, String> pinned = lock.pins();
        List<Diagnostic> errors = new ArrayList<>();
        Diagnostic leftOut = Diagnostic.warning(null, "names that only other platforms need could not be locked")
                .withHelp("name the platforms that you build for with --platform");
        for (Map.Entry<LockKey, Diagnostic> failure : failures.entrySet()) {
            LockKey key = failure.getKey();
            List<Use> reached = uses.getOrDefault(key, List.of());
            if (pinned.containsKey(key) || reached.stream().anyMatch(use -> !use.guessed())) {
                errors.add(error(key, reached, failure.getValue()));
            } else {
                leftOut = leftOut.withNote(reached.get(0).plan().platform() + ": "
                        + failure.getValue().message());
            }
        }
        if (!errors.isEmpty()) {
            throw new ModusException(errors);
        } else if (!leftOut.notes().isEmpty()) {
            console.report(leftOut);
        }
        return new TreeMap<>(found);
    }

    private void lookUp(LockKey key, RemotePins remote) throws InterruptedException {
        List<Use> reached = uses.get(key);
        // The plan has the login and the query string, which the lock leaves out.
        Base base = reached != null ? reached.get(0).base() : key.base().orElse(null);
        if (base == null) {
            failures.put(key, Diagnostic.error(null, "the lock does not hold the query string of " + key.name()));
            return;
        }
        try {
            found.put(key, remote.current(base));
        } catch (IOException e) {
            failures.put(key, Diagnostic.error(null, "cannot look up " + key.shortName() + ": " + Text.reason(e)));
        } catch (ModusException e) {
            failures.put(key, e.diagnostics().get(0));
        }
    }

    private Diagnostic error(LockKey key, List<Use> reached, Diagnostic cause) {
        String help = cause.help() == null ? "" : cause.help() + "; ";
        if (reached.isEmpty()) {
            return Diagnostic.error(lock.place(key).orElse(null), cause.message())
                    .withHelp(help + "give a query that reaches this line, or drop it with --remove-unused");
        }
        return Diagnostic.error(reached.get(0).step().span(), cause.message())
                .withHelp(help + "to leave it out of the lock, pass --unpin " + Text.shellQuote(key.shortName()));
    }
}
