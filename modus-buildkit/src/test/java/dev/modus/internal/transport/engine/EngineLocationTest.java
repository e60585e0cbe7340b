package dev.modus.internal.transport.engine;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.modus.internal.image.oci.Digest;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Finding an engine connects to nothing. */
class EngineLocationTest {
    @TempDir
    Path home;

    private EngineLocation find(String host, String context, String current) throws IOException {
        for (String name : new String[] {"colima", "rootless"}) {
            Path meta = home.resolve(
                    ".docker/contexts/meta/" + Digest.of(name.getBytes(UTF_8)).hex());
            Files.writeString(
                    Files.createDirectories(meta).resolve("meta.json"),
                    "{\"Endpoints\": {\"docker\": {\"Host\": \"unix:///" + name + "\"}}}");
        }
        Files.writeString(home.resolve(".docker/config.json"), "{\"currentContext\": \"" + current + "\"}");
        return EngineLocation.find(Map.of("HOME", home.toString(), "DOCKER_HOST", host, "DOCKER_CONTEXT", context));
    }

    @ParameterizedTest
    @CsvSource(textBlock = """
            unix:///host, colima,  rootless, unix:///host,                DOCKER_HOST
            '',           colima,  rootless, unix:///colima,              the Docker context "colima"
            '',           '',      rootless, unix:///rootless,            the Docker context "rootless"
            '',           default, rootless, unix:///var/run/docker.sock,
            '',           '',      '',       unix:///var/run/docker.sock,
            """)
    void looksWhereDockerLooks(String host, String context, String current, String address, String namedBy)
            throws IOException {
        EngineLocation location = find(host, context, current);

        assertThat(location.endpoint().address()).isEqualTo(address);
        assertThat(location.namedBy()).isEqualTo(namedBy);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            ''                      | gone | DOCKER_CONTEXT names the Docker context "gone", which does not exist
            npipe:////./pipe/docker | ''   | write it as unix://PATH, tcp://HOST:PORT or ssh://[USER@]HOST
            tcp://host.test:99999   | ''   | write it as tcp://HOST:PORT
            ssh://-oOption=x        | ''   | is not an address that Modus can reach
            ssh://me:hunter2@h.test | ''   | "ssh://****@h.test" is not an address
            """)
    void refusesWhatItCannotReach(String host, String context, String message) {
        assertThatThrownBy(() -> find(host, context, "")).hasMessageContaining(message);
    }
}
