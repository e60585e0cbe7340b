package dev.modus.internal.backend.buildkit.llb;

import dev.modus.build.BuildRequest;
import dev.modus.plan.From;
import dev.modus.plan.Plan;
import dev.modus.plan.Step;
import dev.modus.source.ModusException;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.function.Function;

/** Compiles a plan as a build on an engine with every feature would. */
public final class TestCompiler {
    private TestCompiler() {}

    /** With an empty {@code buildId}, the context names no session. */
    public static LlbCompiler compile(
            LlbGraph graph,
            Plan plan,
            Function<String, BaseImage> resolver,
            boolean removesMountStubs,
            String buildId) {
        Map<Step, BaseImage> bases = new HashMap<>();
        for (Step step : plan.steps()) {
            if (step.action() instanceof From from && !from.isScratch()) {
                bases.put(step, resolver.apply(from.reference()));
            }
        }
        LlbOutput context =
                graph.local("context", new TreeMap<>(buildId.isEmpty() ? Map.of() : Map.of("local.session", buildId)));
        LlbCompiler.Setup setup = new LlbCompiler.Setup(
                folder -> folder.base() == null ? context : graph.local(folder.toString(), new TreeMap<>()),
                header -> "login",
                new RunOptions(BuildRequest.Network.DEFAULT, new TreeMap<>(), Map.of(), removesMountStubs),
                EnumSet.allOf(LlbFeature.class),
                buildId);
        BiConsumer<Step, ModusException> refuse = (step, refusal) -> {
            throw refusal;
        };
        return new LlbCompiler(graph, new ExpandedPlan(plan, bases, warning -> {}, refuse), setup, refuse);
    }
}
