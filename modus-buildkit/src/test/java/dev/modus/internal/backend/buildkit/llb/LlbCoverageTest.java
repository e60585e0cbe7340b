package dev.modus.internal.backend.buildkit.llb;

import static dev.modus.internal.backend.ActionSamples.CONFIG;
import static dev.modus.internal.backend.ActionSamples.plan;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.ByteString;
import dev.modus.build.BuildRequest;
import dev.modus.internal.image.oci.Digest;
import dev.modus.plan.Step;
import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** A change to any component of a layer changes its ops, and so what BuildKit caches it by. */
class LlbCoverageTest {
    @ParameterizedTest(name = "{0}")
    @MethodSource("dev.modus.internal.backend.ActionSamples#changesToLayers")
    void aChangeGivesOtherOps(String component, Step before, Step after) {
        assertThat(llbDigest(after)).as(component).isNotEqualTo(llbDigest(before));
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
}
