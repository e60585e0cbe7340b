package dev.modus.internal.solve.planner;

import dev.modus.internal.dockerfile.syntax.LogicalLine;
import dev.modus.internal.step.ExpandableText;
import dev.modus.internal.step.Template;
import dev.modus.plan.Access;
import dev.modus.plan.Caching;
import dev.modus.plan.Copy;
import dev.modus.plan.CopyOptions;
import dev.modus.plan.Mkdir;
import dev.modus.plan.Mount;
import dev.modus.plan.Run;
import dev.modus.plan.Sandbox;
import dev.modus.plan.Step;
import dev.modus.plan.Write;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * What the enclosing layer operators say. Each operator works on a copy, so a scope never changes once in use. Inside
 * {@code ::expand}, each text that can be expanded is a template.
 */
final class Scope {
    static final Scope EMPTY = new Scope();

    /** Makes plain text a template that means the same. */
    static final ExpandableText ESCAPE =
            new ExpandableText(text -> Template.of(text).toString());

    private boolean expands;
    private boolean joinsLines;
    private List<String> workdirs = List.of();
    private SortedMap<String, String> env = Collections.emptySortedMap();
    private Sandbox sandbox = Sandbox.DEFAULT;
    private Caching caching = Caching.DEFAULT;
    private Access access = Access.DEFAULT;
    private CopyOptions copying = CopyOptions.DEFAULT;

    private Scope() {}

    private Scope(Scope outer) {
        expands = outer.expands;
        joinsLines = outer.joinsLines;
        workdirs = outer.workdirs;
        env = outer.env;
        sandbox = outer.sandbox;
        caching = outer.caching;
        access = outer.access;
        copying = outer.copying;
    }

    boolean expands() {
        return expands;
    }

    /** The directories of {@code in_workdir}, outermost first. The actions that a scope makes do not hold them yet. */
    List<String> workdirs() {
        return workdirs;
    }

    Run run(Run.Form form, List<String> words) {
        return new Run(
                form,
                joinsLines && form == Run.Form.SHELL ? List.of(LogicalLine.joinLines(words.get(0))) : words,
                null,
                env,
                sandbox,
                caching);
    }

    Run probe(String command) {
        return new Run(Run.Form.SHELL, List.of(command), null, env, sandbox, new Caching(true, List.of(), List.of()));
    }

    Copy copy(@Nullable Step image, List<String> sources, String destination, boolean unpack) {
        return new Copy(
                image,
                sources,
                destination,
                access,
                new CopyOptions(copying.excludes(), copying.parents(), copying.link(), unpack),
                caching);
    }

    Write write(String path, String text, boolean expandsText) {
        return new Write(path, text, expands && expandsText, access, caching);
    }

    Mkdir mkdir(String path) {
        return new Mkdir(path, access.owner(), caching);
    }

    /** What the operators around an {@code ::expand} say stays plain text. */
    Scope expand() {
        return expands
                ? this
                : change(inner -> {
                    inner.expands = true;
                    inner.workdirs = ESCAPE.all(workdirs);
                    inner.env = ESCAPE.in(env);
                    inner.sandbox = ESCAPE.in(sandbox);
                    inner.access = ESCAPE.in(access);
                    inner.copying = ESCAPE.in(copying);
                });
    }

    Scope joinLines() {
        return change(inner -> inner.joinsLines = true);
    }

    Scope inWorkdir(String directory) {
        return change(inner -> inner.workdirs = plus(workdirs, List.of(directory)));
    }

    Scope inEnv(String name, String value) {
        SortedMap<String, String> extended = new TreeMap<>(env);
        extended.put(name, value);
        return change(inner -> inner.env = Collections.unmodifiableSortedMap(extended));
    }

    Scope inUser(String name) {
        return change(inner -> inner.sandbox = new Sandbox(name, sandbox.mounts(), sandbox.offline()));
    }

    /** An inner mount replaces an outer one at the same place. They are sorted, so that their nesting makes no difference. */
    Scope with(Mount mount) {
        List<Mount> mounts = new ArrayList<>(sandbox.mounts());
        mounts.removeIf(outer -> outer.kind() == mount.kind() && place(outer).equals(place(mount)));
        mounts.add(mount);
        mounts.sort(Comparator.comparing(Mount::kind).thenComparing(Scope::place));
        return change(inner -> inner.sandbox = new Sandbox(sandbox.user(), mounts, sandbox.offline()));
    }

    /** An agent with no target gets a socket of its own. */
    private static String place(Mount mount) {
        return mount.target().isEmpty() ? mount.source() : mount.target();
    }

    Scope withoutNetwork() {
        return change(inner -> inner.sandbox = new Sandbox(sandbox.user(), sandbox.mounts(), true));
    }

    Scope chown(String owner) {
        return change(inner -> inner.access = new Access(owner, access.mode(), access.onParents()));
    }

    Scope chmod(String mode, boolean onParents) {
        return change(inner -> inner.access = new Access(access.owner(), mode, onParents));
    }

    Scope exclude(List<String> patterns) {
        return change(inner -> inner.copying =
                new CopyOptions(plus(copying.excludes(), patterns), copying.parents(), copying.link(), false));
    }

    Scope parents() {
        return change(inner -> inner.copying = new CopyOptions(copying.excludes(), true, copying.link(), false));
    }

    Scope link() {
        return change(inner -> inner.copying = new CopyOptions(copying.excludes(), copying.parents(), true, false));
    }

    Scope noCache() {
        return change(inner -> inner.caching = new Caching(true, caching.keys(), caching.probes()));
    }

    Scope cacheKey(String key) {
        return change(inner ->
                inner.caching = new Caching(caching.disabled(), plus(caching.keys(), List.of(key)), caching.probes()));
    }

    Scope cacheKeyFrom(Step probe) {
        return change(inner -> inner.caching =
                new Caching(caching.disabled(), caching.keys(), plus(caching.probes(), List.of(probe))));
    }

    private Scope change(Consumer<Scope> change) {
        Scope inner = new Scope(this);
        change.accept(inner);
        return inner;
    }

    private static <T> List<T> plus(List<T> items, List<T> more) {
        List<T> all = new ArrayList<>(items);
        all.addAll(more);
        return all;
    }
}
