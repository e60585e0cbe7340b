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
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** What the enclosing layer operators say. Each operator works on a copy, so a scope never changes once in use. */
final class Scope {
    static final Scope EMPTY = new Scope();

    private @Nullable String workdir;
    private SortedMap<String, String> env = Collections.emptySortedMap();
    private @Nullable String user;
    private List<String> caches = List.of();
    private List<Sandbox.Secret> secrets = List.of();
    private boolean ssh;
    private boolean offline;
    private Caching caching = Caching.DEFAULT;
    private @Nullable String owner;
    private @Nullable Integer mode;

    private Scope() {}

    private Scope(Scope outer) {
        workdir = outer.workdir;
        env = outer.env;
        user = outer.user;
        caches = outer.caches;
        secrets = outer.secrets;
        ssh = outer.ssh;
        offline = outer.offline;
        caching = outer.caching;
        owner = outer.owner;
        mode = outer.mode;
    }

    Run run(String command) {
        return new Run(command, workdir, env, sandbox(), caching);
    }

    Run probe(String command) {
        return new Run(command, workdir, env, sandbox(), new Caching(true, List.of(), List.of()));
    }

    Copy copy(@Nullable Step image, String source, String destination) {
        return new Copy(image, source, within(destination), owner, mode, caching);
    }

    Scope inWorkdir(String directory) {
        return directory.isEmpty() ? this : with(inner -> inner.workdir = within(directory));
    }

    Scope inEnv(String name, String value) {
        SortedMap<String, String> extended = new TreeMap<>(env);
        extended.put(name, value);
        return with(inner -> inner.env = Collections.unmodifiableSortedMap(extended));
    }

    Scope inUser(String name) {
        return with(inner -> inner.user = name);
    }

    Scope chown(String name) {
        return with(inner -> inner.owner = name);
    }

    Scope chmod(int bits) {
        return with(inner -> inner.mode = bits);
    }

    // Caches and secrets are sorted, so that the order in which their operators nest makes no difference.

    Scope withCache(String path) {
        return with(inner ->
                inner.caches = plus(caches, path).stream().distinct().sorted().toList());
    }

    /** An inner secret replaces an outer one at the same path. */
    Scope withSecret(Sandbox.Secret secret) {
        List<Sandbox.Secret> all = new ArrayList<>(secrets);
        all.removeIf(outer -> outer.path().equals(secret.path()));
        all.add(secret);
        all.sort(Comparator.comparing(Sandbox.Secret::path));
        return with(inner -> inner.secrets = all);
    }

    Scope withSsh() {
        return with(inner -> inner.ssh = true);
    }

    Scope withoutNetwork() {
        return with(inner -> inner.offline = true);
    }

    Scope noCache() {
        return with(inner -> inner.caching = new Caching(true, caching.keys(), caching.probes()));
    }

    Scope cacheKey(String key) {
        return with(
                inner -> inner.caching = new Caching(caching.disabled(), plus(caching.keys(), key), caching.probes()));
    }

    Scope cacheKeyFrom(Step probe) {
        return with(inner ->
                inner.caching = new Caching(caching.disabled(), caching.keys(), plus(caching.probes(), probe)));
    }

    private Scope with(Consumer<Scope> change) {
        Scope inner = new Scope(this);
        change.accept(inner);
        return inner;
    }

    private Sandbox sandbox() {
        return this == EMPTY ? Sandbox.DEFAULT : new Sandbox(user, caches, secrets, ssh, offline);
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
