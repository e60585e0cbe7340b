package dev.modus.internal.backend.buildkit.llb;

import dev.modus.internal.image.config.ImageConfig;
import dev.modus.internal.step.Expansion;
import dev.modus.plan.Folder;
import dev.modus.plan.From;
import dev.modus.plan.Git;
import dev.modus.plan.Merge;
import dev.modus.plan.NamedContext;
import dev.modus.plan.Plan;
import dev.modus.plan.Platform;
import dev.modus.plan.Setting;
import dev.modus.plan.Step;
import dev.modus.source.Diagnostic;
import dev.modus.source.ModusException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A plan whose bases are known, and with them each image's config and the values of {@code ::expand}. Only now can we tell
 * which files and secrets its steps need.
 */
public final class ExpandedPlan {
    private final Plan plan;
    private final Map<Step, BaseImage> bases;
    private final List<Step> steps = new ArrayList<>();
    private final Map<Step, ImageConfig> configs = new HashMap<>();
    private final Map<Step, Step> plain = new HashMap<>();
    private final Map<Step, Step> written = new HashMap<>();
    private final Map<Step, Step> folders = new HashMap<>();

    /**
     * Expands the steps that it can. One that fails goes to {@code refused}, and those that need it are left out.
     *
     * @param bases the image of each {@code from}, and of each named context that is no directory
     */
    public ExpandedPlan(
            Plan plan,
            Map<Step, BaseImage> bases,
            Consumer<Diagnostic> warnings,
            BiConsumer<Step, ModusException> refused) {
        this.plan = plan;
        this.bases = bases;
        for (Step step : plan.steps()) {
            try {
                if (step.inputs().stream().allMatch(configs::containsKey)) {
                    configs.put(step, step.parent() == null ? start(step) : next(step, step.parent(), warnings));
                    steps.add(step);
                }
            } catch (ModusException e) {
                refused.accept(step, e);
            }
        }
    }

    private ImageConfig start(Step step) {
        BaseImage base = bases.get(step);
        if (base != null) {
            return base.config();
        }
        if (step.action() instanceof Folder || step.action() instanceof NamedContext) {
            folders.put(step, step);
        }
        ImageConfig empty = ImageConfig.scratch(platform(step));
        // A base that is only files is one layer, which needs its line in the history.
        return step.action() instanceof From ? empty : empty.after(step);
    }

    private ImageConfig next(Step step, Step parent, Consumer<Diagnostic> warnings) {
        for (Step probe : step.caching().probes()) {
            if (!plain.containsKey(probe)) {
                expand(probe, Objects.requireNonNull(probe.parent()), warnings);
            }
        }
        if (step.action() instanceof Setting && folders.containsKey(parent)) {
            folders.put(step, folders.get(parent));
        }
        return config(parent).after(expand(step, parent, warnings));
    }

    private Step expand(Step step, Step parent, Consumer<Diagnostic> warnings) {
        boolean hasTemplates = step.expand() != null || step.action() instanceof Merge;
        Step expanded = hasTemplates ? Expansion.apply(step, config(parent).environment(), warnings) : step;
        if (!expanded.equals(step)) {
            plain.put(step, expanded);
            written.put(expanded, step);
        }
        return expanded;
    }

    public Plan plan() {
        return plan;
    }

    /** The steps of the plan that could be expanded, as the plan has them. */
    public List<Step> steps() {
        return steps;
    }

    /** A step or a probe with its templates expanded. */
    public Step plain(Step step) {
        return plain.getOrDefault(step, step);
    }

    /** Makes a git step check out this commit, wherever its ref points by then. */
    public void pin(Step checkout, String commit) {
        Git git = (Git) checkout.action();
        plain.put(
                checkout,
                new Step(
                        checkout.number(),
                        null,
                        new Git(git.url(), commit, git.keepGitDir()),
                        null,
                        checkout.span(),
                        checkout.rule()));
    }

    /** The reverse of {@link #plain}. Progress and failures are reported for the plan's own steps. */
    Step written(Step step) {
        return written.getOrDefault(step, step);
    }

    ImageConfig config(Step step) {
        return Objects.requireNonNull(configs.get(step), "the step is not in the plan");
    }

    Platform platform(Step step) {
        return Objects.requireNonNullElse(step.platform(), plan.platform());
    }

    public @Nullable BaseImage base(Step step) {
        return bases.get(step);
    }

    /** The base of an image whose files are just those of a client's directory; null for any other image. */
    @Nullable
    Step folderBehind(Step image) {
        return folders.get(image);
    }
}
