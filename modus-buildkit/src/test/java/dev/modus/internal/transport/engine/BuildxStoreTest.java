package dev.modus.internal.transport.engine;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.modus.source.ModusException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Builders that cannot be used. {@code NamedBuilderIT} has the others. */
class BuildxStoreTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            {"Driver": "kubernetes", "Nodes": [{}]}                                | has the driver "kubernetes"
            {"Driver": "remote", "Nodes": [{"Endpoint": "kube-pod://buildkit"}]}   | "kube-pod://buildkit" is no builder's address
            {"Driver": "docker", "Nodes": [{"Endpoint": "removed"}]}               | the Docker context "removed", which does not exist
            {"Driver": "remote", "Nodes": null}                                    | has no node
            {"Driver":                                                             | instances/mine
            """)
    void theErrorNamesTheCause(String instance, String message, @TempDir Path home) throws IOException {
        Files.writeString(
                Files.createDirectories(home.resolve(".docker/buildx/instances"))
                        .resolve("mine"),
                instance);

        assertThatThrownBy(() -> new BuildxStore(Map.of("HOME", home.toString())).nodes("Mine"))
                .isInstanceOf(ModusException.class)
                .hasMessageContaining(message);
    }
}
