package dev.modus.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The scripts around the jar, run with a {@code java} that only prints its arguments. */
class PackagingTest {
    private static final Path ROOT = root();

    @TempDir
    Path home;

    private static Path root() {
        Path here = Path.of("").toAbsolutePath();
        return Files.exists(here.resolve("modus")) ? here : here.getParent();
    }

    @BeforeEach
    void installJava() throws IOException {
        Path java = Files.createDirectory(home.resolve("bin")).resolve("java");
        assertThat(Files.writeString(java, "#!/bin/sh\necho \"stand-in $*\"\n")
                        .toFile()
                        .setExecutable(true))
                .isTrue();
        Files.createFile(home.resolve("modus.jar"));
    }

    private String run(String script, String arguments, Map<String, String> environment) throws IOException {
        List<String> command = new ArrayList<>(List.of(ROOT.resolve(script).toString()));
        command.addAll(List.of(arguments.split(" ", -1)));
        ProcessBuilder process = new ProcessBuilder(command).redirectErrorStream(true);
        process.environment().keySet().retainAll(List.of("PATH"));
        process.environment().put("MODUS_JAR", home.resolve("modus.jar").toString());
        process.environment().putAll(environment);
        return new String(process.start().getInputStream().readAllBytes(), UTF_8);
    }

    @ParameterizedTest
    @CsvSource({
        "build embedded app, '', true",
        "build . embedded_app --backend buildkit, embedded, true",
        "build . app --backend embedded, '', false",
        "build . app --backend=embedded, '', false",
        "build . app, embedded, false",
        "plan . app, '', false"
    })
    void onlyTheChosenBackendRulesOutBuildKit(String arguments, String variable, boolean expected) throws IOException {
        String started = run("modus", arguments, Map.of("JAVA_HOME", home.toString(), "MODUS_BACKEND", variable));

        assertThat(started.contains("DumpLoadedClassList")).isEqualTo(expected);
    }

    @ParameterizedTest
    @CsvSource({"JAVA_HOME_17_X64", "JAVA_HOME_17_arm64", "JAVA_HOME_17_ARM64"})
    void theActionFindsTheRunnersJava(String variable) throws IOException {
        Map<String, String> environment = Map.of(
                variable,
                home.toString(),
                "RUNNER_TEMP",
                home.toString(),
                "INPUT_TAGS",
                "",
                "INPUT_ARGS",
                "",
                "INPUT_PUSH",
                "false",
                "INPUT_CONTEXT",
                ".",
                "INPUT_QUERY",
                "app");

        assertThat(run(".github/actions/build/run", "", environment)).startsWith("stand-in");
    }

    @Test
    void theImageRunsMavenOnceForAllPlatforms() throws IOException {
        assertThat(ROOT.resolve("Dockerfile"))
                .content()
                .contains("FROM --platform=$BUILDPLATFORM maven", "target=/root/.m2,sharing=locked");
    }
}
