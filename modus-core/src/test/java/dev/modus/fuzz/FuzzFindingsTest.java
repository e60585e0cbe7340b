package dev.modus.fuzz;

import static org.assertj.core.api.Assertions.assertThatCode;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Replays the inputs that once broke a fuzz target. Each is tried on all targets. */
class FuzzFindingsTest {
    static List<Path> findings() throws IOException {
        try (Stream<Path> files = Files.list(Path.of("src/test/resources/fuzz"))) {
            return files.sorted().toList();
        }
    }

    @ParameterizedTest
    @MethodSource("findings")
    void theTargetsHold(Path finding) throws IOException {
        byte[] input = Files.readAllBytes(finding);
        assertThatCode(() -> {
                    ModusfileFuzzer.fuzzerTestOneInput(input);
                    QueryFuzzer.fuzzerTestOneInput(input);
                    ReferenceFuzzer.fuzzerTestOneInput(input);
                    DockerfileFuzzer.fuzzerTestOneInput(input);
                })
                .doesNotThrowAnyException();
    }
}
