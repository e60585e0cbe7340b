package dev.modus.cli;

import dev.modus.LockKey;
import dev.modus.Lockfile;
import dev.modus.build.BuildRequest;
import dev.modus.build.ContextSource;
import dev.modus.internal.step.BaseRewriter;
import dev.modus.internal.util.Text;
import dev.modus.plan.Base;
import dev.modus.plan.From;
import dev.modus.plan.Git;
import dev.modus.plan.NamedContext;
import dev.modus.plan.Plan;
import dev.modus.plan.Step;
import dev.modus.source.Diagnostic;
import dev.modus.source.ModusException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Applies a lock file to what a command has planned, and tells the user what it does not cover. */
final class Pinning {
    private final @Nullable Lockfile lock;
    private final boolean strict;
    private final Consumer<Diagnostic> messages;

    /** With {@code strict}, a name that the lock lacks is an error and not a warning. */
    Pinning(@Nullable Lockfile lock, boolean strict, Consumer<Diagnostic> messages) {
        this.lock = lock;
        this.strict = strict;
        this.messages = messages;
    }

    /** Pins a plan that is given no named contexts. */
    Plan plan(Plan plan) {
        return plans(List.of(plan), Map.of()).get(0);
    }

    /** Pins the plans. The images among the contexts are only checked here, and {@link #contexts} pins them. */
    List<Plan> plans(List<Plan> plans, Map<String, ContextSource> contexts) {
        if (lock == null) {
            return plans;
        }
        Map<LockKey, String> pins = lock.pins();
        Map<LockKey, Diagnostic> findings = new LinkedHashMap<>();
        for (Plan plan : plans) {
            for (Step step : BaseRewriter.allSteps(plan)) {
                Base base = baseOf(step, contexts);
                LockKey key = base == null ? null : LockKey.of(base).orElse(null);
                if (key != null && !pins.containsKey(key)) {
                    findings.putIfAbsent(key, missing(lock, key, step));
                } else if (key != null
                        && base instanceof Git git
                        && git.keepGitDir()
                        && !Lockfile.UNPINNED.equals(pins.get(key))) {
                    findings.putIfAbsent(key, namelessCheckout(key, step));
                }
            }
        }
        if (findings.values().stream().anyMatch(Diagnostic::isError)) {
            throw new ModusException(new ArrayList<>(findings.values()));
        }
        findings.values().forEach(messages);
        return plans.stream().map(lock::apply).toList();
    }

    /** Pins the images among named contexts. */
    Map<String, ContextSource> contexts(Map<String, ContextSource> contexts) {
        Map<String, ContextSource> pinned = new HashMap<>(contexts);
        contexts.forEach((name, source) -> {
            if (lock != null && source instanceof ContextSource.ImageName image) {
                pinned.put(name, new ContextSource.ImageName(lock.apply(image.reference())));
            }
        });
        return pinned;
    }

    /** Pins the plans and the named contexts of a request. */
    BuildRequest request(BuildRequest request) {
        if (request.pull()) {
            noticePull();
        }
        return request.withPlans(plans(request.plans(), request.contexts())).withContexts(contexts(request.contexts()));
    }

    private void noticePull() {
        if (lock != null && lock.pins().keySet().stream().anyMatch(key -> key.kind() == LockKey.Kind.IMAGE)) {
            messages.accept(Diagnostic.notice(null, "--pull fetches the digests that " + lock.name() + " pins")
                    .withHelp("`modus lock --update` moves them to the newest"));
        }
    }

    /** Adds the lock's line and the fix to the error of a step that could not fetch what the lock pins. */
    Diagnostic explain(Diagnostic failure, Step step, Map<String, ContextSource> pinnedContexts) {
        Base base = baseOf(step, pinnedContexts);
        if (lock == null || base == null) {
            return failure;
        }
        Lockfile file = lock;
        return file.keyOfPinned(base)
                .map(key -> failure.withNote(file.place(key).orElse(null), file.name() + " pins it")
                        .withHelp("if it has changed upstream and you trust the change, run `modus lock --update "
                                + Text.shellQuote(key.shortName()) + "`"))
                .orElse(failure);
    }

    /** The base that a step starts from, with the image of a named context as a {@code from}. */
    static @Nullable Base baseOf(Step step, Map<String, ContextSource> contexts) {
        if (step.action() instanceof NamedContext named
                && contexts.get(named.name()) instanceof ContextSource.ImageName image) {
            return new From(image.reference());
        }
        return step.action() instanceof Base base ? base : null;
    }

    private Diagnostic missing(Lockfile file, LockKey key, Step step) {
        String message = key.shortName() + " is not in " + file.name();
        return (strict ? Diagnostic.error(step.span(), message) : Diagnostic.warning(step.span(), message))
                .withHelp("run `modus lock` with the query and the options of this command");
    }

    private static Diagnostic namelessCheckout(LockKey key, Step step) {
        return Diagnostic.warning(
                        step.span(), "a locked checkout is fetched by its commit, so its .git has no branch or tag")
                .withHelp("if a step needs one, as `git describe` does, run `modus lock --unpin "
                        + Text.shellQuote(key.shortName()) + "`");
    }
}
