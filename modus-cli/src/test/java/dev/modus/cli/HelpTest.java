package dev.modus.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Set;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import picocli.CommandLine;

class HelpTest {
    static Set<String> commands() {
        return Main.commandLine().getSubcommands().keySet();
    }

    @ParameterizedTest
    @MethodSource("commands")
    void aCommandHasExamplesAndTheManualHasItsOptions(String name) throws IOException {
        CommandLine command = Main.commandLine().getSubcommands().get(name);
        String manual = Files.readString(Path.of("../docs/command-line.md"));

        assertThat(command.getUsageMessage()).contains("Examples:\n  modus " + name);
        assertThat(command.getCommandSpec().optionsMap().keySet())
                .filteredOn(option -> !manual.contains("`" + option))
                .isEmpty();
    }
}
