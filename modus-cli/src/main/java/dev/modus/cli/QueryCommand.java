package dev.modus.cli;

import dev.modus.Query;
import dev.modus.render.AnswerOutput;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "query",
        description = "Print the values for which a goal holds.",
        footer = {"  modus query . 'version(V), semver_geq(V, \"3.12\")'", "  modus query . 'app(Os, Mode)' --json"})
final class QueryCommand extends Subcommand {
    @Mixin
    private ProgramOptions source;

    @Mixin
    private final QueryArgument goal = QueryArgument.one("GOAL", "Any body. With no answer, the exit code is 1.");

    @Option(names = "--json", order = 1, description = "Print a list of objects on one line, for a CI job matrix.")
    private boolean json;

    @Mixin
    private QueryOptions solving;

    @Override
    int run(Console console) throws IOException {
        return answer(solving.configure(goal.of(source.load(console)), console), json, console) ? 0 : Main.FAULT;
    }

    /** Prints the answers, or why there is none, and returns whether there is one. */
    static boolean answer(Query query, boolean json, Console console) throws IOException {
        List<Map<String, String>> answers = query.stream().toList();
        if (json) {
            AnswerOutput.writeJson(answers, console.out());
        } else {
            for (Map<String, String> answer : answers) {
                console.out().write(AnswerOutput.line(answer) + "\n");
            }
        }
        if (answers.isEmpty()) {
            query.whyNot().ifPresent(console::report);
        }
        return !answers.isEmpty();
    }
}
