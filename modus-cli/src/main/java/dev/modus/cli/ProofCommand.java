package dev.modus.cli;

import dev.modus.Query;
import dev.modus.proof.Proof;
import dev.modus.render.ProofDot;
import dev.modus.render.ProofText;
import dev.modus.render.TraceText;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "proof",
        description = "Draw how each answer to a query is proved.",
        footer = {
            "  modus proof . 'app(X)' --compact",
            "  modus proof . 'app(\"release\")' --explain",
            "  modus proof . 'app(X)' --graph | dot -Tsvg > proof.svg"
        })
final class ProofCommand extends Subcommand {
    @Mixin
    private ProgramOptions source;

    @Mixin
    private final QueryArgument query = QueryArgument.several("An image literal, or any logic.");

    @Option(names = "--compact", order = 1, description = "Leave out the logic below images and layers.")
    private boolean compact;

    @Option(
            names = {"-e", "--explain"},
            order = 2,
            description = "First show the search: the clauses tried, what waited and what failed.")
    private boolean explain;

    @Option(
            names = {"-g", "--graph"},
            order = 3,
            description = "Print a Graphviz graph. --explain then goes to standard error.")
    private boolean graph;

    @Mixin
    private QueryOptions solving;

    @Override
    int run(Console console) throws IOException {
        Query asked = solving.configure(query.of(source.load(console)), console);
        Writer search = graph ? console.err() : console.out();
        List<Proof> proofs = (explain ? asked.trace(event -> write(search, TraceText.line(event))) : asked).proofs();
        if (explain) {
            write(search, "");
            search.flush();
        }
        if (graph) {
            ProofDot.write(proofs, compact, console.out());
        } else {
            ProofText.write(proofs, compact, console.out());
        }
        return 0;
    }

    private static void write(Writer out, String line) {
        try {
            out.write(line + "\n");
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
