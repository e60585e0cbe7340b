package dev.modus.internal.step;

import dev.modus.plan.Access;
import dev.modus.plan.Action;
import dev.modus.plan.Base;
import dev.modus.plan.Caching;
import dev.modus.plan.Copy;
import dev.modus.plan.CopyOptions;
import dev.modus.plan.Download;
import dev.modus.plan.Expand;
import dev.modus.plan.Folder;
import dev.modus.plan.From;
import dev.modus.plan.Git;
import dev.modus.plan.Layer;
import dev.modus.plan.Merge;
import dev.modus.plan.Mkdir;
import dev.modus.plan.Mount;
import dev.modus.plan.NamedContext;
import dev.modus.plan.Run;
import dev.modus.plan.Sandbox;
import dev.modus.plan.Setting;
import dev.modus.plan.Step;
import dev.modus.plan.Write;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The one canonical description of an action. Interning, cache keys, JSON and text are all {@link StepSink}s, so a
 * component that is described here reaches each of them.
 */
public final class StepDescription {
    private final StepSink sink;

    private StepDescription(StepSink sink) {
        this.sink = sink;
    }

    /** Gives the sink every component of the step but its parent, and returns it. */
    public static <S extends StepSink> S describe(Step step, S sink) {
        describe(step.action(), sink);
        Expand expand = step.expand();
        if (expand != null) {
            new StepDescription(sink).texts(StepField.EXPAND_WORKDIRS, expand.workdirs());
            sink.flag(StepField.EXPAND);
        }
        return sink;
    }

    /** Gives the sink every component of the action, and returns it. */
    public static <S extends StepSink> S describe(Action action, S sink) {
        StepDescription description = new StepDescription(sink);
        Caching caching = switch (action.type()) {
            case BASE -> description.base((Base) action);
            case LAYER -> description.layer((Layer) action);
            case SETTING -> description.setting((Setting) action);
        };
        description.caching(caching);
        return sink;
    }

    /**
     * The address that an action fetches, with its login; empty if it has none. A description masks the login, so that
     * it is never shown and a new token changes no key. But a server may give each login other files, so whatever
     * decides that two steps of one build are the same must compare this too.
     */
    public static String unmaskedAddress(Action action) {
        if (!(action instanceof Base base)) {
            return "";
        }
        return switch (base.kind()) {
            case DOWNLOAD -> ((Download) base).url();
            case GIT -> ((Git) base).url();
            case FROM, NAMED_CONTEXT, FOLDER -> "";
        };
    }

    // Each of the methods for an action returns the caching that is still to be described.

    private Caching base(Base base) {
        return switch (base.kind()) {
            case FROM -> from((From) base);
            case DOWNLOAD -> call("download", ((Download) base).args());
            case GIT -> git((Git) base);
            case NAMED_CONTEXT -> call("context", List.of(((NamedContext) base).name()));
            case FOLDER -> call("folder", List.of(((Folder) base).path(), ((Folder) base).ignoreFile()));
        };
    }

    private Caching layer(Layer layer) {
        return switch (layer.kind()) {
            case RUN -> run((Run) layer);
            case COPY -> copy((Copy) layer);
            case WRITE -> write((Write) layer);
            case MKDIR -> mkdir((Mkdir) layer);
            case MERGE -> merge((Merge) layer);
        };
    }

    private Caching call(String name, List<String> args) {
        sink.call(name, args);
        return Caching.DEFAULT;
    }

    private Caching from(From from) {
        sink.call("from", from.args());
        text(StepField.PLATFORM, from.onBuildPlatform() ? String.valueOf(from.platform()) : null);
        flag(StepField.IN_DOCKERFILE, from.inDockerfile());
        return Caching.DEFAULT;
    }

    private Caching git(Git git) {
        sink.call("git", git.args());
        flag(StepField.KEEP_GIT_DIR, git.keepGitDir());
        return Caching.DEFAULT;
    }

    private Caching run(Run run) {
        if (run.form() == Run.Form.EXEC) {
            sink.callWithLists("run", List.of(run.words()), List.of());
        } else {
            sink.call(run.form() == Run.Form.SCRIPT ? "script" : "run", run.words());
        }
        text(StepField.WORKDIR, run.workdir());
        if (!run.env().isEmpty()) {
            sink.entries(StepField.ENV, run.env());
        }
        sandbox(run.sandbox());
        return run.caching();
    }

    private void sandbox(Sandbox sandbox) {
        text(StepField.USER, sandbox.user());
        if (!sandbox.mounts().isEmpty()) {
            mounts(sandbox.mounts());
        }
        flag(StepField.OFFLINE, sandbox.offline());
    }

    private void mounts(List<Mount> all) {
        List<Mount> others = new ArrayList<>(all);
        texts(
                StepField.CACHES,
                takePlain(Mount.Kind.CACHE, others).stream().map(Mount::target).toList());
        List<Mount> secrets = takePlain(Mount.Kind.SECRET, others);
        if (!secrets.isEmpty()) {
            sink.rows(
                    StepField.SECRETS,
                    secrets.stream().map(StepDescription::row).toList());
        }
        flag(StepField.SSH, !takePlain(Mount.Kind.SSH, others).isEmpty());
        if (!others.isEmpty()) {
            sink.mounts(others);
        }
    }

    /** Takes out the mounts of a kind that have no options. Version 1 of the plan's JSON has keys of their own for those. */
    private static List<Mount> takePlain(Mount.Kind kind, List<Mount> mounts) {
        List<Mount> plain = mounts.stream()
                .filter(mount -> mount.kind() == kind && mount.options() == null)
                .toList();
        mounts.removeAll(plain);
        return plain;
    }

    private static Map<String, String> row(Mount secret) {
        Map<String, String> row = new LinkedHashMap<>();
        row.put("id", secret.source());
        row.put("path", secret.target());
        return row;
    }

    private Caching copy(Copy copy) {
        CopyOptions options = copy.options();
        String name = options.unpack() ? "unpack" : "copy";
        if (copy.sources().size() == 1) {
            sink.call(name, List.of(copy.source(), copy.destination()));
        } else {
            sink.callWithLists(name, List.of(copy.sources()), List.of(copy.destination()));
        }
        if (copy.image() != null) {
            sink.source(copy.image());
        }
        access(copy.access());
        texts(StepField.EXCLUDES, options.excludes());
        flag(StepField.PARENTS, options.parents());
        flag(StepField.LINK, options.link());
        return copy.caching();
    }

    private Caching write(Write write) {
        sink.call("write", List.of(write.path(), write.text()));
        flag(StepField.EXPANDS_TEXT, write.expandsText());
        access(write.access());
        return write.caching();
    }

    private Caching mkdir(Mkdir mkdir) {
        sink.call("mkdir", List.of(mkdir.path()));
        text(StepField.OWNER, mkdir.owner());
        return mkdir.caching();
    }

    private void access(Access access) {
        text(StepField.OWNER, access.owner());
        text(StepField.MODE, access.mode());
        flag(StepField.MODE_ON_PARENTS, access.onParents());
    }

    /** A merge's caching is that of its parts, which describe their own. */
    private Caching merge(Merge merge) {
        sink.call("merge", List.of());
        sink.steps(StepField.PARTS, merge.parts());
        return Caching.DEFAULT;
    }

    private Caching setting(Setting setting) {
        String name = setting.kind().operator();
        if (!setting.kind().takesList()) {
            sink.call(name, setting.values());
        } else if (setting.options().isEmpty()) {
            sink.callWithLists(name, List.of(setting.values()), List.of());
        } else {
            sink.callWithLists(name, List.of(setting.values(), setting.options()), List.of());
        }
        return Caching.DEFAULT;
    }

    private void caching(Caching caching) {
        flag(StepField.NO_CACHE, caching.disabled());
        texts(StepField.CACHE_KEYS, caching.keys());
        if (!caching.probes().isEmpty()) {
            sink.steps(StepField.PROBES, caching.probes());
        }
    }

    private void flag(StepField field, boolean set) {
        if (set) {
            sink.flag(field);
        }
    }

    private void text(StepField field, @Nullable String value) {
        if (value != null) {
            sink.text(field, value);
        }
    }

    private void texts(StepField field, List<String> values) {
        if (!values.isEmpty()) {
            sink.texts(field, values);
        }
    }
}
