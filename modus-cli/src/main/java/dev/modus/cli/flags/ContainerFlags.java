package dev.modus.cli.flags;

import dev.modus.build.ContainerOptions;
import dev.modus.internal.util.Text;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** The options of {@code modus run} that {@code docker run} has too. */
public final class ContainerFlags {
    // The place of these options in --help.
    private static final int ORDER = 4;

    @Spec(Spec.Target.MIXEE)
    private CommandSpec command;

    @Spec
    private CommandSpec own;

    @Option(
            names = {"-e", "--env"},
            paramLabel = "NAME[=VALUE]",
            order = ORDER,
            description = "Set a variable in the container. A name alone passes on your own value.")
    private List<String> variables = new ArrayList<>();

    @Option(
            names = {"-p", "--publish"},
            paramLabel = "PORTS",
            order = ORDER,
            description = "Publish a port of the container: [[ADDRESS:]HOST_PORT:]PORT[/PROTOCOL].")
    private List<String> ports = new ArrayList<>();

    @Option(
            names = "--volume",
            paramLabel = "MOUNT",
            order = ORDER,
            description = "Mount a path or a named volume in the container: [SOURCE:]TARGET[:OPTIONS].")
    private List<String> volumes = new ArrayList<>();

    @Option(
            names = {"-T", "--no-tty"},
            order = ORDER,
            description = "Give the container no terminal, even if this command has one.")
    private boolean noTty;

    /** Checks the values, and gives options with no arguments. */
    public ContainerOptions options(Map<String, String> environment) {
        refuseAfterArguments();
        Set<String> targets = new HashSet<>();
        return new ContainerOptions(
                List.of(),
                Values.parseEach(command, "--env", variables, text -> variable(text, environment)),
                Values.parseEach(command, "--publish", ports, PortSyntax::parse).stream()
                        .flatMap(List::stream)
                        .toList(),
                Values.parseEach(command, "--volume", volumes, text -> {
                    ContainerOptions.Volume volume = VolumeSyntax.parse(text);
                    if (!targets.add(volume.target())) {
                        throw new IllegalArgumentException(
                                "two volumes have the target " + Text.quote(volume.target()));
                    }
                    return volume;
                }));
    }

    /** In {@code modus run . tool grep -e word}, the option is most likely meant for {@code grep}. */
    private void refuseAfterArguments() {
        boolean inArguments = false;
        for (ArgSpec matched : command.commandLine().getParseResult().matchedArgs()) {
            inArguments |= matched.isPositional() && matched.paramLabel().equals("ARGS");
            if (inArguments && matched instanceof OptionSpec option && own.findOption(option.longestName()) != null) {
                throw new ParameterException(
                        command.commandLine(),
                        option.shortestName()
                                + " follows the container's arguments; put it before them, or put `--` before"
                                + " them if it is one of them");
            }
        }
    }

    public boolean allowsTerminal() {
        return !noTty;
    }

    /** As with Docker, a name alone that has no value here removes the image's variable. */
    private static String variable(String text, Map<String, String> environment) {
        if (text.isEmpty() || text.startsWith("=")) {
            throw new IllegalArgumentException("the variable has no name; write NAME=VALUE or NAME");
        }
        return text.contains("=") || !environment.containsKey(text) ? text : text + "=" + environment.get(text);
    }
}
