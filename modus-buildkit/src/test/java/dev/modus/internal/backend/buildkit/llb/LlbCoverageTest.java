package dev.modus.internal.backend.buildkit.llb;

import static dev.modus.internal.backend.ActionSamples.CONFIG;
import static dev.modus.internal.backend.ActionSamples.plan;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.ByteString;
import dev.modus.Program;
import dev.modus.internal.backend.ActionSamples;
import dev.modus.internal.image.oci.Digest;
import dev.modus.plan.Plan;
import dev.modus.plan.Step;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** A change to any component of a layer changes its ops, and so what BuildKit caches it by. */
class LlbCoverageTest {
    /** The components that change nothing in the samples' ops, and why. */
    private static final Map<String, String> EXEMPT = Map.of(
            "Mount.image", "only a bind mount has one",
            "MountOptions.size", "only a tmpfs has one",
            "MountOptions.optional", "only a secret or an agent can be missing",
            "CopyOptions.link", "as in a Dockerfile, it makes no difference to a copy with a mode",
            "Write.expandsText", "it matters only until the step is expanded");

    static Stream<Arguments> changes() throws ReflectiveOperationException {
        return ActionSamples.changesToLayers().filter(change -> !EXEMPT.containsKey((String) change.get()[0]));
    }

    /** The exempt components, each where it does matter. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            from("a")::mount("x", "/x"), run("a") | from("b")::mount("x", "/x"), run("a")
            run("a")::with_tmpfs("/x", ["size=1m"]) | run("a")::with_tmpfs("/x", ["size=2m"])
            run("a")::with_secret("id", "/x", []) | run("a")::with_secret("id", "/x", ["required=false"])
            run("a")::with_secret_env("id", "X") | run("a")::with_secret_env("id", "X", ["required=false"])
            run("a")::with_ssh([]) | run("a")::with_ssh(["required=false"])
            copy("a", "/") | copy("a", "/")::link
            write("/a", "$PATH")::expand | write("/a", "$PATH", ["expand"])::expand
            """)
    void otherStepsGiveOtherOps(String one, String other) {
        assertThat(llbDigest(planOf(one))).isNotEqualTo(llbDigest(planOf(other)));
    }

    private static Plan planOf(String steps) {
        return Program.parse("app :- from(\"base\"), " + steps + ".")
                .query("app")
                .plan();
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("changes")
    void aChangeGivesOtherOps(String component, Step before, Step after) {
        assertThat(llbDigest(plan(after))).as(component).isNotEqualTo(llbDigest(plan(before)));
    }

    private static String llbDigest(Plan plan) {
        Step step = plan.images().get(0).step();
        LlbGraph graph = new LlbGraph(false);
        LlbCompiler compiler = TestCompiler.compile(
                graph, plan, reference -> new BaseImage(reference, "local", CONFIG), true, "build");
        return Digest.of(graph.definition(compiler.image(step).files()).getDefList().stream()
                        .reduce(ByteString.EMPTY, ByteString::concat)
                        .toByteArray())
                .toString();
    }
}
