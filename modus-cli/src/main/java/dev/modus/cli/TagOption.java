package dev.modus.cli;

import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Spec;

/** The {@code --tag} option. It is built in code, because annotations cannot vary its help text. */
@Command
final class TagOption {
    private final OptionSpec option;

    TagOption(String description) {
        option = OptionSpec.builder("-t", "--tag")
                .paramLabel("TEMPLATE")
                .order(3)
                .type(List.class)
                .auxiliaryTypes(String.class)
                .description(description)
                .build();
    }

    @Spec(Spec.Target.MIXEE)
    void addTo(CommandSpec command) {
        command.addOption(option);
    }

    List<String> templates() {
        List<String> given = option.getValue();
        return given == null ? List.of() : given;
    }
}
