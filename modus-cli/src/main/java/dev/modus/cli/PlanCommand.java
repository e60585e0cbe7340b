package dev.modus.cli;

import dev.modus.plan.Plan;
import dev.modus.render.PlanDot;
import dev.modus.render.PlanJson;
import dev.modus.render.PlanText;
import java.io.IOException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "plan",
        description = "Print the steps that a build would take, without an engine.",
        footer = {"  modus plan . 'app(X)' --json", "  modus plan . 'app(X)' --graph | dot -Tsvg > plan.svg"})
final class PlanCommand extends Subcommand {
    @Mixin
    private ProgramOptions source;

    @Mixin
    private final QueryArgument query = QueryArgument.forImages();

    @Option(names = "--json", order = 1, description = "Print JSON.")
    private boolean json;

    @Option(
            names = {"-g", "--graph"},
            order = 2,
            description = "Print a Graphviz graph.")
    private boolean graph;

    @Mixin
    private final TagOption tags = new TagOption("Name the images; $${X} is a variable of the query.");

    @Mixin
    private QueryOptions solving;

    @Mixin
    private LockOption lock;

    @Override
    int run(Console console) throws IOException {
        if (json && graph) {
            throw wrongCall("--json and --graph are two formats; choose one");
        }
        Plan written = solving.configure(query.of(source.load(console)), console)
                .tags(tags.templates())
                .plan();
        Plan plan = lock.open(source.lockfile(), console::report).plan(written);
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
