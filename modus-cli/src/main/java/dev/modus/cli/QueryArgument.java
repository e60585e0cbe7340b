package dev.modus.cli;

import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.PositionalParamSpec;
import picocli.CommandLine.Spec;

/** The QUERY that follows a command's context. It is built in code, because annotations cannot vary its help text. */
@Command
final class QueryArgument {
    private final PositionalParamSpec argument;

    QueryArgument(String description) {
        argument = PositionalParamSpec.builder()
                .index("1")
                .required(true)
                .paramLabel("QUERY")
                .type(String.class)
                .description(description)
                .build();
    }

    /** Returns the argument of a command that plans or builds images. */
    static QueryArgument forImages() {
        return new QueryArgument("One image literal, plus any logic.");
    }

    @Spec(Spec.Target.MIXEE)
    void addTo(CommandSpec command) {
        command.addPositional(argument);
    }

    String text() {
        return argument.getValue();
    }
}
