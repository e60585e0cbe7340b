package dev.modus.internal.backend.buildkit.llb;

import dev.modus.internal.util.ImagePaths;
import dev.modus.internal.util.Text;
import dev.modus.plan.Base;
import dev.modus.plan.Copy;
import dev.modus.plan.Layer;
import dev.modus.plan.Mount;
import dev.modus.plan.Run;
import dev.modus.plan.Step;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A path that a plan reads in a directory of the client. Nothing else is sent to the engine.
 *
 * @param step the step of the plan that fails if the path is missing
 * @param part the copy, the run or the probe that names the path, expanded
 * @param source it may hold wildcards
 */
public record LocalRead(Step step, Step part, LocalFolder folder, String source) {
    private static final String ALL = ".";

    /** Gives the tree of a directory. On first use, {@code load} makes it from the sources that the plans read there. */
    public static Function<LocalFolder, LlbOutput> trees(
            List<ExpandedPlan> plans, BiFunction<LocalFolder, SortedSet<String>, LlbOutput> load) {
        Map<LocalFolder, SortedSet<String>> sources = new HashMap<>();
        for (ExpandedPlan plan : plans) {
            for (LocalRead read : of(plan)) {
                sources.computeIfAbsent(read.folder(), unused -> new TreeSet<>(Text::compare))
                        .add(read.source());
            }
        }
        Map<LocalFolder, LlbOutput> trees = new HashMap<>();
        return folder -> trees.computeIfAbsent(
                folder, unused -> load.apply(folder, sources.getOrDefault(folder, Collections.emptySortedSet())));
    }

    public static List<LocalRead> of(ExpandedPlan plan) {
        List<LocalRead> reads = new ArrayList<>();
        for (Step step : plan.steps()) {
            for (Step part : plan.plain(step).parts()) {
                addPart(plan, step, part, reads);
            }
            for (Step probe : step.caching().probes()) {
                addPart(plan, step, plan.plain(probe), reads);
                addWhole(plan, probe.parent(), reads);
            }
            if (step.action() instanceof Layer) {
                addWhole(plan, step.parent(), reads);
            }
        }
        plan.plan().images().forEach(answer -> addWhole(plan, answer.step(), reads));
        return reads;
    }

    // These two are written out because most builds call them, and the generated ones are slow to link.

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof LocalRead that
                && step.equals(that.step)
                && part.equals(that.part)
                && folder.equals(that.folder)
                && source.equals(that.source);
    }

    @Override
    public int hashCode() {
        return Objects.hash(step, part, folder, source);
    }

    /** An image that starts from a directory holds all of it. */
    private static void addWhole(ExpandedPlan plan, @Nullable Step image, List<LocalRead> reads) {
        Step base = image == null ? null : plan.folderBehind(image);
        if (base != null) {
            reads.add(new LocalRead(base, base, new LocalFolder((Base) base.action()), ALL));
        }
    }

    private static void addPart(ExpandedPlan plan, Step step, Step part, List<LocalRead> reads) {
        BiConsumer<@Nullable Step, String> add = (image, source) -> {
            Step base = image == null ? null : plan.folderBehind(image);
            if (image == null) {
                reads.add(new LocalRead(step, part, LocalFolder.CONTEXT, source));
            } else if (base != null) {
                String path = ALL + ImagePaths.resolve(plan.config(image).workdir(), source);
                reads.add(new LocalRead(step, part, new LocalFolder((Base) base.action()), ImagePaths.clean(path)));
            }
        };
        if (part.action() instanceof Copy copy) {
            copy.sources().forEach(source -> add.accept(copy.image(), needed(copy, source)));
        } else if (part.action() instanceof Run run) {
            run.sandbox().mounts(Mount.Kind.BIND).forEach(mount -> add.accept(mount.image(), mount.source()));
        }
    }

    /** With {@code ::parents}, a {@code **} matches at any depth, so all that lies below its directory may be needed. */
    private static String needed(Copy copy, String source) {
        int deep = copy.options().parents() ? source.indexOf("**") : -1;
        return deep < 0 ? source : source.substring(0, source.lastIndexOf('/', deep) + 1) + "*";
    }
}
