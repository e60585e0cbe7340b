package dev.modus;

import static org.assertj.core.api.Assertions.assertThat;

import dev.modus.plan.Plan;
import dev.modus.source.Limits;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RuleArgumentsTest {
    @TempDir
    Path folder;

    private List<String> steps(String modusfile, String query) {
        Plan plan = new ProgramLoader(Limits.DEFAULT)
                .parse("Modusfile", modusfile, folder)
                .query(query)
                .plan();
        return plan.steps().stream()
                .map(step -> step.rule() + plan.ruleArguments().getOrDefault(step, List.of()) + " " + step)
                .toList();
    }

    @Test
    void aSharedStepKeepsTheArgumentsThatItsCallsAgreeOn() {
        assertThat(steps("""
                        mode("debug"). mode("release").
                        compile(Flag) :- run(f"make ${Flag}").
                        builder(Base, Mode) :- (from(Base), Base = "debian"; from("x"), Base = "other"), mode(Mode), compile(Mode).
                        app(Mode) :- from("scratch"), (builder("debian", Mode), run("strip"))::copy("a", "b").
                        """, "app(M)"))
                .containsExactlyInAnyOrder(
                        "builder[debian, null] from(\"debian\")",
                        "builder[debian, debug] run(\"make debug\")",
                        "builder[debian, release] run(\"make release\")",
                        "app[null] from(\"scratch\")",
                        "app[debug] run(\"strip\")",
                        "app[release] run(\"strip\")",
                        "app[debug] app::copy(\"a\", \"b\")",
                        "app[release] app::copy(\"a\", \"b\")");
    }

    @Test
    void aRecursiveRuleDoesNotClaimTheStepsOfItsInnerCall() {
        assertThat(steps("""
                        app("1") :- from("x").
                        app("2") :- app("1"), run("two").
                        """, "app(\"2\")")).containsExactly("app[1] from(\"x\")", "app[2] run(\"two\")");
    }

    @Test
    void theStagesOfADockerfileHaveTheArgumentsOfTheirCallers() throws IOException {
        Files.writeString(folder.resolve("Dockerfile"), """
                FROM x AS tools
                RUN install
                FROM tools AS final
                ARG V
                RUN make
                """);

        assertThat(steps("""
                        variant("1", "a"). variant("1", "b"). variant("2", "a").
                        app(V, Name) :- variant(V, Name), dockerfile(".", [f"--build-arg=V=${V}"]).
                        """, "app(V, N)"))
                .filteredOn(step -> step.contains("run("))
                .map(step -> step.substring(0, step.indexOf(']') + 1))
                .containsExactly("app/tools[null, null]", "app/final[1, null]", "app/final[2, a]");
    }
}
