package dev.modus.internal.solve.planner;

import dev.modus.internal.lang.builtin.Operation;
import dev.modus.internal.util.ImagePaths;
import dev.modus.plan.Caching;
import dev.modus.plan.Copy;
import dev.modus.plan.Run;
import dev.modus.plan.Sandbox;
import dev.modus.plan.Step;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** What the enclosing layer operators say. Each operator works on a copy, so a scope never changes once in use. */
final class Scope {
    static final Scope EMPTY = new Scope();

    private @Nullable String workdir;
    private SortedMap<String, String> env = Collections.emptySortedMap();
    private Sandbox sandbox = Sandbox.DEFAULT;
    private Caching caching = Caching.DEFAULT;
    private @Nullable String owner;
    private @Nullable Integer mode;

    private Scope() {}

    private Scope(Scope outer) {
        workdir = outer.workdir;
        env = outer.env;
        sandbox = outer.sandbox;
        caching = outer.caching;
        owner = outer.owner;
        mode = outer.mode;
    }

    Run run(String command) {
        return new Run(command, workdir, env, sandbox, caching);
    }

    Run probe(String command) {
        return new Run(command, workdir, env, sandbox, new Caching(true, List.of(), List.of()));
    }

    Copy copy(@Nullable Step image, String source, String destination) {
        return new Copy(image, source, within(destination), owner, mode, caching);
    }

    Scope keyedBy(Step probe) {
        Scope inner = new Scope(this);
        inner.caching = new Caching(caching.disabled(), caching.keys(), plus(caching.probes(), probe));
        return inner;
    }

    Scope inside(Operation operator, StepArguments args) {
        Scope inner = new Scope(this);
        switch (operator) {
            case IN_WORKDIR -> inner.workdir = args.text(0).isEmpty() ? workdir : within(args.text(0));
            case IN_ENV -> {
                SortedMap<String, String> extended = new TreeMap<>(env);
                extended.put(args.variableName(), args.text(1));
                inner.env = Collections.unmodifiableSortedMap(extended);
            }
            case CHOWN -> inner.owner = args.user();
            case CHMOD -> inner.mode = args.mode();
            case NO_CACHE -> inner.caching = new Caching(true, caching.keys(), caching.probes());
            case CACHE_KEY ->
                inner.caching = new Caching(caching.disabled(), plus(caching.keys(), args.text(0)), caching.probes());
            default -> inner.sandbox = sandboxInside(operator, args);
        }
        return inner;
    }

    private Sandbox sandboxInside(Operation operator, StepArguments args) {
        List<String> caches = sandbox.caches();
        List<Sandbox.Secret> secrets = sandbox.secrets();
        // Sorted, so that the order in which operators nest makes no difference.
        if (operator == Operation.WITH_CACHE) {
            caches = plus(caches, args.nonEmpty(0)).stream().distinct().sorted().toList();
        } else if (operator == Operation.WITH_SECRET) {
            Sandbox.Secret secret = new Sandbox.Secret(args.nonEmpty(0), args.nonEmpty(1));
            secrets = plus(
                    secrets.stream()
                            .filter(outer -> !outer.path().equals(secret.path()))
                            .toList(),
                    secret);
            secrets.sort(Comparator.comparing(Sandbox.Secret::path));
        }
        return new Sandbox(
                operator == Operation.IN_USER ? args.user() : sandbox.user(),
                caches,
                secrets,
                sandbox.ssh() || operator == Operation.WITH_SSH,
                sandbox.offline() || operator == Operation.WITHOUT_NETWORK);
    }

    /** The name of an operator in which two sandboxes differ, or null. */
    static @Nullable String differingOperator(Sandbox a, Sandbox b) {
        if (!a.secrets().equals(b.secrets())) {
            return Operation.WITH_SECRET.word();
        } else if (!Objects.equals(a.user(), b.user())) {
            return Operation.IN_USER.word();
        } else if (!a.caches().equals(b.caches())) {
            return Operation.WITH_CACHE.word();
        } else if (a.ssh() != b.ssh()) {
            return Operation.WITH_SSH.word();
        }
        return a.offline() != b.offline() ? Operation.WITHOUT_NETWORK.word() : null;
    }

    private String within(String path) {
        return workdir == null ? path : ImagePaths.join(workdir, path);
    }

    private static <T> List<T> plus(List<T> items, T last) {
        List<T> all = new ArrayList<>(items);
        all.add(last);
        return all;
    }
}
