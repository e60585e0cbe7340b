package dev.modus.cli;

import dev.modus.plan.Plan;
import dev.modus.render.PlanDot;
import dev.modus.render.PlanJson;
import dev.modus.render.PlanText;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "plan",
        description = "Print the steps that a build would take, without an engine.",
        footer = {"  modus plan . 'app(X)' --json", "  modus plan . 'app(X)' --graph | dot -Tsvg > plan.svg"})
final class PlanCommand extends Subcommand {
    @Mixin
    private ProgramOptions source;

    @Parameters(index = "1", paramLabel = "QUERY", description = "One image literal, plus any logic.")
    private String query;

    @Option(names = "--json", order = 1, description = "Print JSON.")
    private boolean json;

    @Option(
            names = {"-g", "--graph"},
            order = 2,
            description = "Print a Graphviz graph.")
    private boolean graph;

    @Option(
            names = {"-t", "--tag"},
            paramLabel = "TEMPLATE",
            order = 3,
            description = "Name the images; $${X} is a variable of the query.")
    private List<String> tags = new ArrayList<>();

    @Mixin
    private QueryOptions solving;

    @Override
    int run(Console console) throws IOException {
        if (json && graph) {
            throw wrongCall("--json and --graph are two formats; choose one");
        }
        Plan plan =
                solving.query(source.load(console), query, console).tags(tags).plan();
        if (json) {
            PlanJson.write(plan, console.out());
        } else if (graph) {
            PlanDot.write(plan, console.out());
        } else {
            PlanText.write(plan, console.out());
        }
        return 0;
    }
}
