package dev.modus.internal.backend.stepwise.docker;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.ByteString;
import dev.modus.build.BuildRequest;
import dev.modus.internal.backend.buildkit.llb.BaseImage;
import dev.modus.internal.backend.buildkit.llb.LlbCompiler;
import dev.modus.internal.backend.buildkit.llb.LlbGraph;
import dev.modus.internal.backend.buildkit.llb.RunOptions;
import dev.modus.internal.image.config.ImageConfig;
import dev.modus.internal.image.oci.Digest;
import dev.modus.internal.step.StepInterner;
import dev.modus.plan.Action;
import dev.modus.plan.Base;
import dev.modus.plan.Caching;
import dev.modus.plan.Copy;
import dev.modus.plan.From;
import dev.modus.plan.Image;
import dev.modus.plan.Layer;
import dev.modus.plan.Merge;
import dev.modus.plan.Plan;
import dev.modus.plan.Platform;
import dev.modus.plan.Run;
import dev.modus.plan.Sandbox;
import dev.modus.plan.Setting;
import dev.modus.plan.Step;
import dev.modus.render.PlanJson;
import dev.modus.render.PlanText;
import dev.modus.source.Source;
import dev.modus.source.Span;
import java.io.IOException;
import java.io.StringWriter;
import java.io.Writer;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** A change to any component of any action shows in all that derives from its description. */
class StepDescriptionTest {
    private static final Span SPAN = new Source("Modusfile", "").span(0, 0);
    private static final Platform PLATFORM = Platform.parse("linux/amd64");
    private static final ImageConfig CONFIG = ImageConfig.scratch(PLATFORM);

    private static final StepInterner STEPS = new StepInterner();
    private static final Step BASE = step(null, new From("base"));
    private static final Step SOURCE = step(BASE, run("source"));
    private static final Step PROBE = step(BASE, run("probe"));
    private static final Step OTHER = step(BASE, run("other"));
    private static final Caching CACHING = new Caching(false, List.of("key"), List.of(PROBE));

    /** One action of each kind, in which no component is null or empty. */
    private static final List<Action> SAMPLES = List.of(
            new From("alpine"),
            new Run(
                    "make",
                    "/src",
                    new TreeMap<>(Map.of("A", "1")),
                    new Sandbox("1000", List.of("/cache"), List.of(new Sandbox.Secret("id", "/secret")), false, false),
                    CACHING),
            new Copy(SOURCE, "/a", "/b", "1000", 0644, CACHING),
            new Merge(List.of(STEPS.part(run("part"), SPAN, "app"))),
            new Setting(Setting.Kind.HEALTHCHECK, List.of("true"), List.of("retries=1")));

    private static Step step(Step parent, Action action) {
        return STEPS.step(parent, action, SPAN, "app");
    }

    private static Run run(String command) {
        return new Run(command, null, new TreeMap<>(), Sandbox.DEFAULT, Caching.DEFAULT);
    }

    private static Step stepFor(Action action) {
        return step(action instanceof Base ? null : BASE, action);
    }

    static Stream<Arguments> changes() throws ReflectiveOperationException {
        List<Arguments> changes = new ArrayList<>();
        for (Action sample : SAMPLES) {
            for (ActionVariants.Variant variant : new ActionVariants(OTHER).of((Record) sample)) {
                changes.add(Arguments.of(variant.component(), stepFor(sample), stepFor((Action) variant.value())));
            }
        }
        return changes.stream();
    }

    static Stream<Arguments> changesToLayers() throws ReflectiveOperationException {
        return changes().filter(change -> ((Step) change.get()[1]).action() instanceof Layer);
    }

    @Test
    void everyKindOfActionHasASample() {
        assertThat(SAMPLES)
                .<Class<?>>map(Object::getClass)
                .containsExactlyInAnyOrderElementsOf(records(Action.class).toList());
    }

    private static Stream<Class<?>> records(Class<?> type) {
        return type.isRecord()
                ? Stream.of(type)
                : Stream.of(type.getPermittedSubclasses()).flatMap(StepDescriptionTest::records);
    }

    @Test
    void equalActionsAreOneStep() {
        assertThat(step(BASE, run("other"))).isSameAs(OTHER);
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("changes")
    void aChangeGivesAnotherStepAndOtherJsonAndText(String component, Step before, Step after) throws IOException {
        assertThat(after).as(component).isNotSameAs(before);
        assertThat(render(after, PlanJson::write)).isNotEqualTo(render(before, PlanJson::write));
        assertThat(render(after, PlanText::write)).isNotEqualTo(render(before, PlanText::write));
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("changesToLayers")
    void aChangeGivesOtherCacheKeys(String component, Step before, Step after) {
        assertThat(llbDigest(after)).isNotEqualTo(llbDigest(before));
        // The Engine API builder does not look a no_cache step up, so that needs no place in its key.
        if (!component.equals("Caching.disabled")) {
            assertThat(engineApiKey(after)).isNotEqualTo(engineApiKey(before));
        }
    }

    private interface Renderer {
        void write(Plan plan, Writer out) throws IOException;
    }

    private static String render(Step step, Renderer renderer) throws IOException {
        StringWriter out = new StringWriter();
        renderer.write(plan(step), out);
        return out.toString();
    }

    private static Plan plan(Step step) {
        return new Plan(
                PLATFORM,
                List.of(new Image("app", List.of(), step, List.of("app"), false)),
                Plan.stepsBehind(List.of(SOURCE, OTHER, step)));
    }

    private static String llbDigest(Step step) {
        LlbGraph graph = new LlbGraph(false);
        LlbCompiler.Setup setup = new LlbCompiler.Setup(
                graph.local("context", new TreeMap<>()),
                new RunOptions(BuildRequest.Network.DEFAULT, new TreeMap<>(), Map.of(), true),
                "build");
        LlbCompiler compiler =
                new LlbCompiler(graph, plan(step), Map.of("base", new BaseImage("base", "local", CONFIG)), setup);
        return Digest.of(graph.definition(compiler.image(step).files()).getDefList().stream()
                        .reduce(ByteString.EMPTY, ByteString::concat)
                        .toByteArray())
                .toString();
    }

    private static String engineApiKey(Step step) {
        List<String> keys = new ArrayList<>(step.caching().keys());
        step.caching().probes().forEach(probe -> keys.add("the output of " + probe));
        StepKey key = new StepKey(imageOf(BASE), keys);
        for (Step part : step.parts()) {
            if (part.action() instanceof Copy copy) {
                key.addCopy(copy, imageOf(copy.image()));
            } else {
                key.addRun(
                        (Run) part.action(),
                        BuildRequest.of(Path.of("."), plan(step)).request());
            }
        }
        return key.finish();
    }

    private static SnapshotImage imageOf(Step step) {
        return new SnapshotImage(CONFIG, new Snapshot("id of " + step, List.of(), Instant.EPOCH));
    }
}
