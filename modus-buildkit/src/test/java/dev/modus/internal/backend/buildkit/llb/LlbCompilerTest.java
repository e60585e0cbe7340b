package dev.modus.internal.backend.buildkit.llb;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.modus.Program;
import dev.modus.internal.backend.buildkit.wire.Llb.Definition;
import dev.modus.internal.image.config.ImageConfig;
import dev.modus.plan.Plan;
import dev.modus.plan.Platform;
import java.io.IOException;
import java.io.InputStream;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class LlbCompilerTest {
    private static final String BASE = """
            {"os": "linux", "architecture": "arm64", "config": {"Env": ["PATH=/bin"], "WorkingDir": "/home"}}""";

    /** Each chunk of the file is a Modusfile that defines {@code app}, a line of dashes, and its LLB. */
    static Stream<Arguments> chunks() throws IOException {
        try (InputStream in = LlbCompilerTest.class.getResourceAsStream("llb.golden")) {
            return Stream.of(new String(in.readAllBytes(), UTF_8).split("(?m)^====\n"))
                    .map(chunk -> Arguments.of((Object[]) chunk.split("(?m)^----\n", 2)));
        }
    }

    @ParameterizedTest
    @MethodSource("chunks")
    void givesTheGoldenText(String modusfile, String llb) throws IOException {
        assertThat(LlbText.of(compile(modusfile, "build", false))).isEqualTo(llb);
    }

    @Test
    void theSameStepsGiveTheSameBytesInEveryBuild() {
        Definition first = compile("""
                app :- from("base"), (run("a"), run("b"))::merge::in_env("A", "1")::in_env("B", "2")::in_env("C", "3").
                """, "one build", false);
        Definition second = compile("""
                app :- from("base"), (run("a"), run("b"))::merge::in_env("C", "3")::in_env("B", "2")::in_env("A", "1").
                """, "another", false);
        assertThat(second.toByteString()).isEqualTo(first.toByteString());
    }

    @Test
    void ignoringTheCacheChangesNoOpAndSparesSources() throws IOException {
        String modusfile = "app :- from(\"base\"), copy(\"a\", \"/\"), run(\"b\").";
        Definition fresh = compile(modusfile, "build", true);
        assertThat(fresh.getDefList())
                .isEqualTo(compile(modusfile, "build", false).getDefList());
        assertThat(LlbText.of(fresh).lines().filter(line -> line.endsWith("(ignore the cache)")))
                .map(line -> line.substring(0, 2))
                .containsExactly("#2", "#3");
    }

    @Test
    void aLongChainNeedsNoDeepStack() {
        assertThat(compile("app :- from(\"base\"), " + runs(10_000) + ".", "build", false)
                        .getDefCount())
                .isEqualTo(10_002);
    }

    @Test
    void aScriptTooLongForAnArgumentIsMounted() throws IOException {
        assertThat(LlbText.of(compile("app :- from(\"base\"), (" + runs(3_000) + ")::merge.", "build", false)))
                .contains("write /script", "arg /dev/.modus/merge/script");
    }

    @Test
    void ownersByNameAfterACopyToEtcAreLookedUpInOneOp() {
        String copies = ", copy(\"a\", \"/a\")::chown(\"app\")".repeat(12);
        Definition merged =
                compile("app :- from(\"base\"), (copy(\"etc\", \"/etc\")" + copies + ")::merge.", "build", false);
        // The base, the context, the accounts, the merge and the result.
        assertThat(merged.getDefCount()).isEqualTo(5);
    }

    private static String runs(int count) {
        return IntStream.range(0, count).mapToObj(i -> "run(\"" + i + "\")").collect(Collectors.joining(", "));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            ::set_user("app"), (run("a"), copy("a", "b"))::merge                | only root can do a copy
            , (run("a")::in_user("0:5"), copy("a", "b"))::merge                 | only root can do a copy
            , (run("a"), copy("a", "/etc/hosts"))::merge                        | hidden by a mount
            , (run("a"), copy("a", "cache/b"))::merge::with_cache("/home/cache") | hidden by a mount
            , (run("a"), run("b")::in_workdir("b"))::merge::with_cache("c")     | absolute paths
            """)
    void refusesAMergeThatOneContainerCannotDo(String rest, String message) {
        assertThatThrownBy(() -> compile("app :- from(\"base\")" + rest + ".", "build", false))
                .hasMessageContaining(message);
    }

    private static Definition compile(String modusfile, String buildId, boolean noCache) {
        Plan plan = Program.parse(modusfile)
                .query("app")
                .platform(Platform.parse("linux/arm64"))
                .plan();
        LlbGraph graph = new LlbGraph(noCache);
        BaseImage base = new BaseImage("base@digest", "local", ImageConfig.parse(BASE.getBytes(UTF_8), "base"));
        LlbCompiler compiler = TestCompiler.compile(graph, plan, reference -> base, true, buildId);
        return graph.definition(compiler.image(plan.images().get(0).step()).files());
    }
}
