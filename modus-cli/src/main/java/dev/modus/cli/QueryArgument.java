package dev.modus.cli;

import dev.modus.Program;
import dev.modus.Query;
import dev.modus.source.ModusException;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.PositionalParamSpec;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;
import picocli.CommandLine.UnmatchedArgumentException;

/** The queries that follow a command's context. They are built in code, because annotations cannot vary their help text. */
@Command
final class QueryArgument {
    private static final String DEFAULT = " Default: the Modusfile's `default`";

    private final PositionalParamSpec argument;

    private QueryArgument(String label, boolean several, String description) {
        argument = PositionalParamSpec.builder()
                .index(several ? "1..*" : "1")
                .arity(several ? "0..*" : "0..1")
                .required(false)
                .paramLabel(label)
                .type(several ? String[].class : String.class)
                .description(description)
                .build();
    }

    static QueryArgument one(String label, String description) {
        return new QueryArgument(label, false, description + DEFAULT + ".");
    }

    static QueryArgument several(String description) {
        return new QueryArgument("QUERY", true, description + DEFAULT + ".");
    }

    /** Returns the argument of {@code lock}, which needs no query even in a file that has no default. */
    static QueryArgument forLock() {
        return new QueryArgument("QUERY", true, "The images to lock." + DEFAULT + ", or else every image rule.");
    }

    /** Returns the argument of a command that plans or builds images. */
    static QueryArgument forImages() {
        return several("One image literal, plus any logic. Several make one plan.");
    }

    @Spec(Spec.Target.MIXEE)
    void addTo(CommandSpec command) {
        command.addPositional(argument);
    }

    List<String> texts() {
        Object value = argument.getValue();
        return value instanceof String[] several
                ? List.of(several)
                : value instanceof String one ? List.of(one) : List.of();
    }

    /** The queries that were given, joined, or else the program's default. */
    Query of(Program program) {
        List<String> texts = texts();
        if (texts.isEmpty()) {
            return program.defaultQuery()
                    .orElseThrow(() -> new ParameterException(
                            argument.command().commandLine(),
                            "Missing required parameter: '" + argument.paramLabel()
                                    + "'; give one, or write :- default(query). in the Modusfile"));
        }
        refuseStrayWords();
        return texts.stream().map(program::query).reduce(Query::and).orElseThrow();
    }

    /** After the first query, a word such as {@code out.json} or {@code Y)} is a mistake in the command line. */
    void refuseStrayWords() {
        texts().stream().skip(1).filter(text -> !text.contains("(")).forEach(word -> {
            try {
                Program.parse("").query(word);
            } catch (ModusException noQuery) {
                throw new UnmatchedArgumentException(argument.command().commandLine(), List.of(word));
            }
        });
    }
}
