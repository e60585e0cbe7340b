package dev.modus.internal.backend;

import dev.modus.internal.image.config.ImageConfig;
import dev.modus.internal.step.StepInterner;
import dev.modus.plan.Access;
import dev.modus.plan.Action;
import dev.modus.plan.Base;
import dev.modus.plan.Caching;
import dev.modus.plan.Copy;
import dev.modus.plan.CopyOptions;
import dev.modus.plan.Download;
import dev.modus.plan.Folder;
import dev.modus.plan.From;
import dev.modus.plan.Git;
import dev.modus.plan.Image;
import dev.modus.plan.Layer;
import dev.modus.plan.Merge;
import dev.modus.plan.Mkdir;
import dev.modus.plan.Mount;
import dev.modus.plan.MountOptions;
import dev.modus.plan.NamedContext;
import dev.modus.plan.Plan;
import dev.modus.plan.Platform;
import dev.modus.plan.Run;
import dev.modus.plan.Sandbox;
import dev.modus.plan.Setting;
import dev.modus.plan.Step;
import dev.modus.plan.Write;
import dev.modus.source.Source;
import dev.modus.source.Span;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.junit.jupiter.params.provider.Arguments;

/** One action of each kind, and each way to change one of its components. */
public final class ActionSamples {
    private static final Span SPAN = new Source("Modusfile", "").span(0, 0);
    public static final Platform PLATFORM = Platform.parse("linux/amd64");
    public static final ImageConfig CONFIG = ImageConfig.scratch(PLATFORM);

    private static final StepInterner STEPS = new StepInterner();
    public static final Step BASE = step(null, new From("base"));
    private static final Step SOURCE = step(BASE, run("source"));
    private static final Step PROBE = step(BASE, run("probe"));
    private static final Step OTHER = step(BASE, run("other"));
    private static final Caching CACHING = new Caching(false, List.of("key"), List.of(PROBE));

    private static final Access ACCESS = new Access("1000", "64");
    private static final MountOptions MOUNT_OPTIONS =
            new MountOptions(MountOptions.Sharing.SHARED, 1L, 1L, 0700, 1L, false, false);

    /** One action of each kind, in which no component is null or empty. */
    static final List<Action> SAMPLES = List.of(
            new From("alpine", PLATFORM, false, false),
            new Download("https://host/file", "sha256:0"),
            new Git("https://host/app.git", "main", false),
            new NamedContext("name"),
            new Folder("app", "app/.dockerignore"),
            new Run(
                    Run.Form.SHELL,
                    List.of("make"),
                    "/src",
                    new TreeMap<>(Map.of("A", "1")),
                    new Sandbox(
                            "1000", List.of(new Mount(Mount.Kind.CACHE, "id", "/cache", SOURCE, MOUNT_OPTIONS)), false),
                    CACHING),
            new Copy(
                    SOURCE,
                    List.of("/a"),
                    "/b",
                    ACCESS,
                    new CopyOptions(List.of("*.md"), false, false, false),
                    CACHING),
            new Write("/file", "text", false, ACCESS, CACHING),
            new Mkdir("/directory", "1000", CACHING),
            new Merge(List.of(STEPS.part(run("part"), null, SPAN, "app"))),
            new Setting(Setting.Kind.HEALTHCHECK, List.of("true"), List.of("retries=1")));

    private static Step step(Step parent, Action action) {
        return STEPS.step(parent, action, SPAN, "app");
    }

    private static Run run(String command) {
        return new Run(Run.Form.SHELL, List.of(command), null, new TreeMap<>(), Sandbox.DEFAULT, Caching.DEFAULT);
    }

    private static Step stepFor(Action action) {
        return step(action instanceof Base ? null : BASE, action);
    }

    /** The name of a component, a step, and that step with the component changed. */
    public static Stream<Arguments> changes() throws ReflectiveOperationException {
        List<Arguments> changes = new ArrayList<>();
        for (Action sample : SAMPLES) {
            for (ActionVariants.Variant variant : new ActionVariants(OTHER).of((Record) sample)) {
                changes.add(Arguments.of(variant.component(), stepFor(sample), stepFor((Action) variant.value())));
            }
        }
        return changes.stream();
    }

    /** The changes to the samples that are layers. */
    public static Stream<Arguments> changesToLayers() throws ReflectiveOperationException {
        return changes().filter(change -> ((Step) change.get()[1]).action() instanceof Layer);
    }

    /** A plan with the step and all that the samples refer to. */
    public static Plan plan(Step step) {
        return new Plan(
                PLATFORM,
                List.of(new Image("app", List.of(), step, List.of("app"), false)),
                Plan.stepsBehind(List.of(SOURCE, OTHER, step)));
    }

    private ActionSamples() {}
}
