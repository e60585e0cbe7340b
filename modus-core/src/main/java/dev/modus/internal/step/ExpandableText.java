package dev.modus.internal.step;

import dev.modus.plan.Access;
import dev.modus.plan.Action;
import dev.modus.plan.Copy;
import dev.modus.plan.CopyOptions;
import dev.modus.plan.Layer;
import dev.modus.plan.Mkdir;
import dev.modus.plan.Mount;
import dev.modus.plan.Run;
import dev.modus.plan.Sandbox;
import dev.modus.plan.Setting;
import dev.modus.plan.Write;
import java.util.Collections;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Changes each text of an action that {@code ::expand} applies to: its paths, users, variables and settings. */
public final class ExpandableText {
    private final UnaryOperator<String> change;

    public ExpandableText(UnaryOperator<String> change) {
        this.change = change;
    }

    /** The action with the change made. A merge stays as it is, since its parts are steps of their own. */
    public Action in(Action action) {
        return switch (action.type()) {
            case BASE -> action;
            case LAYER -> in((Layer) action);
            case SETTING -> in((Setting) action);
        };
    }

    private Layer in(Layer layer) {
        return switch (layer.kind()) {
            case RUN -> in((Run) layer);
            case COPY -> in((Copy) layer);
            case WRITE -> in((Write) layer);
            case MKDIR -> in((Mkdir) layer);
            case MERGE -> layer;
        };
    }

    private Run in(Run run) {
        return new Run(
                run.form(), run.words(), optional(run.workdir()), in(run.env()), in(run.sandbox()), run.caching());
    }

    public Sandbox in(Sandbox sandbox) {
        return new Sandbox(
                optional(sandbox.user()),
                sandbox.mounts().stream().map(this::in).toList(),
                sandbox.offline());
    }

    public SortedMap<String, String> in(SortedMap<String, String> variables) {
        SortedMap<String, String> changed = new TreeMap<>();
        variables.forEach((name, value) -> changed.put(change.apply(name), change.apply(value)));
        return Collections.unmodifiableSortedMap(changed);
    }

    public Mount in(Mount mount) {
        return new Mount(
                mount.kind(),
                change.apply(mount.source()),
                change.apply(mount.target()),
                mount.image(),
                mount.options());
    }

    private Copy in(Copy copy) {
        return new Copy(
                copy.image(),
                all(copy.sources()),
                change.apply(copy.destination()),
                in(copy.access()),
                in(copy.options()),
                copy.caching());
    }

    public CopyOptions in(CopyOptions options) {
        return new CopyOptions(all(options.excludes()), options.parents(), options.link(), options.unpack());
    }

    private Write in(Write write) {
        String text = write.expandsText() ? change.apply(write.text()) : write.text();
        return new Write(change.apply(write.path()), text, write.expandsText(), in(write.access()), write.caching());
    }

    private Mkdir in(Mkdir mkdir) {
        return new Mkdir(change.apply(mkdir.path()), optional(mkdir.owner()), mkdir.caching());
    }

    private Setting in(Setting setting) {
        return appliesTo(setting.kind())
                ? new Setting(setting.kind(), all(setting.values()), setting.options())
                : setting;
    }

    /** Whether a setting's values are expanded. Commands are left to the shell, as in a Dockerfile. */
    private static boolean appliesTo(Setting.Kind kind) {
        return switch (kind) {
            case ENV, LABEL, ANNOTATION, USER, WORKDIR, APPEND_PATH, PREPEND_PATH, EXPOSE, VOLUME, STOPSIGNAL -> true;
            case ENTRYPOINT,
                    CMD,
                    SHELL_ENTRYPOINT,
                    SHELL_CMD,
                    CLEAR_ENTRYPOINT,
                    CLEAR_CMD,
                    HEALTHCHECK,
                    SHELL,
                    INHERIT_SHELL,
                    ONBUILD,
                    AUTHOR -> false;
        };
    }

    public Access in(Access access) {
        return new Access(owner(access.owner()), access.mode(), access.onParents());
    }

    /** As in {@code COPY --chown}, an owner that comes to nothing is none, and an empty user or group is root. */
    private @Nullable String owner(@Nullable String written) {
        String owner = optional(written);
        return owner == null || owner.isEmpty()
                ? null
                : owner.replaceFirst("^:", "0:").replaceFirst(":\\z", ":0");
    }

    public List<String> all(List<String> texts) {
        return texts.stream().map(change).toList();
    }

    private @Nullable String optional(@Nullable String text) {
        return text == null ? null : change.apply(text);
    }
}
