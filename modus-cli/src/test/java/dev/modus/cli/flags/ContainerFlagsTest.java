package dev.modus.cli.flags;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.modus.build.ContainerOptions;
import dev.modus.build.ContainerOptions.Port;
import dev.modus.build.ContainerOptions.Volume;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Parameters;

class ContainerFlagsTest {
    @Command
    static final class Host {
        @Mixin
        ContainerFlags flags;

        @Parameters(paramLabel = "ARGS")
        List<String> args;
    }

    private static ContainerOptions parse(String line) {
        Host host = new Host();
        new CommandLine(host).parseArgs(line.split(" "));
        return host.flags.options(Map.of("MINE", "own"));
    }

    @Test
    void readsVariables() {
        assertThat(parse("-e A=b=c,d -e EMPTY= --env MINE -e UNSET").environment())
                .containsExactly("A=b=c,d", "EMPTY=", "MINE=own", "UNSET");
    }

    @Test
    void readsPorts() {
        assertThat(parse("-p 80 -p 8080:80/UDP -p 127.0.0.1::80 -p [::1]:81:80 -p 90-91:80-81 -p 90-99:80")
                        .ports())
                .containsExactly(
                        new Port("", "", 80, "tcp"),
                        new Port("", "8080", 80, "udp"),
                        new Port("127.0.0.1", "", 80, "tcp"),
                        new Port("::1", "81", 80, "tcp"),
                        new Port("", "90", 80, "tcp"),
                        new Port("", "91", 81, "tcp"),
                        new Port("", "90-99", 80, "tcp"));
    }

    @Test
    void readsVolumes() {
        assertThat(parse("--volume /a/ --volume data:/b:ro,z --volume /host:/c --volume .:/d")
                        .volumes())
                .containsExactly(
                        new Volume("", "/a", List.of()),
                        new Volume("data", "/b", List.of("ro", "z")),
                        new Volume("/host", "/c", List.of()),
                        new Volume(Path.of("").toAbsolutePath().toString(), "/d", List.of()));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            -e =x                     | --env: the variable has no name
            grep -e word              | -e follows the container's arguments
            -p 80:                    | --publish: "80:" is not [[ADDRESS:]HOST_PORT:]PORT
            -p http                   | "http" is no port from 1 to 65535
            -p 65536:80               | "65536" is no port
            -p 0                      | "0" is no port
            -p 90-80                  | "90-80" is no port
            -p 80/icmp                | "icmp" is not one of tcp, udp, sctp
            -p localhost:80:80        | "localhost" is no IP address
            -p 1:2:80:80              | "1:2" is no IP address
            -p 90-92:80-81            | differ in length
            --volume a/b:/c           | for a path, write "./a/b"
            --volume ./a:b            | the target "b" is no absolute path
            --volume ./a:/            | the target "/" is no absolute path below /
            --volume :/b              | is not [SOURCE:]TARGET[:OPTIONS]
            --volume /a:/b:readonly   | "readonly" is not one of ro, rw
            --volume /a:/b:ro,rw      | only one of the options ro and rw
            --volume /a --volume /a/  | two volumes have the target "/a"
            """)
    void namesWhatIsWrong(String line, String message) {
        assertThatThrownBy(() -> parse(line))
                .isInstanceOf(ParameterException.class)
                .hasMessageContaining(message);
    }
}
