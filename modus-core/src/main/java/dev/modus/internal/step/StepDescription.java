package dev.modus.internal.step;

import dev.modus.plan.Action;
import dev.modus.plan.Base;
import dev.modus.plan.Caching;
import dev.modus.plan.Copy;
import dev.modus.plan.From;
import dev.modus.plan.Layer;
import dev.modus.plan.Merge;
import dev.modus.plan.Run;
import dev.modus.plan.Sandbox;
import dev.modus.plan.Setting;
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

    // Each of the methods for an action returns the caching that is still to be described.

    private Caching base(Base base) {
        return switch (base.kind()) {
            case FROM -> from((From) base);
        };
    }

    private Caching layer(Layer layer) {
        return switch (layer.kind()) {
            case RUN -> run((Run) layer);
            case COPY -> copy((Copy) layer);
            case MERGE -> merge((Merge) layer);
        };
    }

    private Caching from(From from) {
        sink.call("from", List.of(from.reference()));
        return Caching.DEFAULT;
    }

    private Caching run(Run run) {
        sink.call("run", List.of(run.command()));
        text(StepField.WORKDIR, run.workdir());
        if (!run.env().isEmpty()) {
            sink.entries(StepField.ENV, run.env());
        }
        sandbox(run.sandbox());
        return run.caching();
    }

    private void sandbox(Sandbox sandbox) {
        text(StepField.USER, sandbox.user());
        texts(StepField.CACHES, sandbox.caches());
        if (!sandbox.secrets().isEmpty()) {
            sink.rows(
                    StepField.SECRETS,
                    sandbox.secrets().stream().map(StepDescription::row).toList());
        }
        flag(StepField.SSH, sandbox.ssh());
        flag(StepField.OFFLINE, sandbox.offline());
    }

    private static Map<String, String> row(Sandbox.Secret secret) {
        Map<String, String> row = new LinkedHashMap<>();
        row.put("id", secret.id());
        row.put("path", secret.path());
        return row;
    }

    private Caching copy(Copy copy) {
        sink.call("copy", List.of(copy.source(), copy.destination()));
        if (copy.image() != null) {
            sink.source(copy.image());
        }
        text(StepField.OWNER, copy.owner());
        text(StepField.MODE, copy.mode() == null ? null : Integer.toOctalString(copy.mode()));
        return copy.caching();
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
            sink.callWithLists(name, List.of(setting.values()));
        } else {
            sink.callWithLists(name, List.of(setting.values(), setting.options()));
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
