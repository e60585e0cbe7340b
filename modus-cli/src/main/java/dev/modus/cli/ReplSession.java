package dev.modus.cli;

import dev.modus.Clause;
import dev.modus.Program;
import dev.modus.Query;
import dev.modus.internal.util.Text;
import dev.modus.render.PlanText;
import dev.modus.render.ProofText;
import dev.modus.source.Diagnostic;
import dev.modus.source.ModusException;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Answers each line that is typed into the REPL. */
final class ReplSession {
    static final List<String> COMMANDS = List.of(":proof", ":plan", ":list", ":reload", ":help", ":quit");

    private static final String HELP = """
            GOAL          print the values for which the goal holds, or why there are none
            :proof GOAL   draw the proofs
            :plan GOAL    print the steps of the build
            :list [NAME]  print the clauses of a name, or all names with their kinds
            :reload       read the files again; this also happens whenever one changes
            :quit         leave, as Ctrl-D does
            Tab completes names, the arrow keys recall earlier lines, and Ctrl-C stops a query.""";

    private static final String BLOCK_QUOTES = "\"\"\"";

    private final ProgramOptions source;
    private final QueryOptions solving;
    private final Console console;
    private final Map<File, List<Long>> stamps = new HashMap<>();
    private Program program;
    private String pending = "";
    private volatile boolean cancelled;

    ReplSession(ProgramOptions source, QueryOptions solving, Console console) {
        this.source = source;
        this.solving = solving;
        this.console = console;
        this.program = source.load(console);
        watchFiles();
    }

    Program program() {
        return program;
    }

    /** Stops the query that is being solved. Any thread may call it. */
    void cancel() {
        cancelled = true;
    }

    /** Whether the lines so far end inside a text block, so that the next line goes on with it. */
    boolean isContinuing() {
        return !pending.isEmpty();
    }

    /** Forgets a query that is not finished. */
    void abandon() {
        pending = "";
    }

    /** Reports a query that the input ended in the middle of. */
    void finish() throws IOException {
        if (isContinuing()) {
            evaluate(pending);
        }
    }

    /** Deals with one line, and returns whether to go on. */
    boolean answer(String line) throws IOException {
        boolean opensBlock = line.stripTrailing().endsWith(BLOCK_QUOTES);
        int closing = line.indexOf(BLOCK_QUOTES);
        boolean inBlock = isContinuing()
                ? closing < 0 || (opensBlock && line.lastIndexOf(BLOCK_QUOTES) >= closing + BLOCK_QUOTES.length())
                : opensBlock;
        String text = pending + line;
        pending = inBlock ? text + "\n" : "";
        return inBlock || evaluate(text);
    }

    private boolean evaluate(String input) throws IOException {
        String text = input.strip();
        String command = text.startsWith(":") ? text.split("\\s", 2)[0] : "";
        String rest = text.substring(command.length()).strip();
        if (List.of(":quit", ":q", ":exit").contains(command)) {
            return false;
        }
        cancelled = false;
        try {
            if (command.equals(":reload") || filesChanged()) {
                reload();
            }
            carryOut(command, rest);
        } catch (ModusException e) {
            e.diagnostics().forEach(console::report);
        }
        console.out().flush();
        return true;
    }

    private void carryOut(String command, String rest) throws IOException {
        switch (command) {
            case "" -> {
                if (!rest.isEmpty() && !rest.startsWith("#")) {
                    QueryCommand.answer(query(rest), false, console);
                }
            }
            case ":proof" -> ProofText.write(query(rest).proofs(), false, console.out());
            case ":plan" -> PlanText.write(query(rest).plan(), console.out());
            case ":list" -> list(rest);
            case ":help" -> console.printLine(HELP);
            case ":reload" -> {}
            default ->
                console.report(Diagnostic.error(null, "unknown command `" + command + "`")
                        .withHelp("the commands are " + String.join(", ", COMMANDS)));
        }
    }

    private Query query(String goal) {
        return solving.query(program, goal, console).cancelWhen(() -> cancelled);
    }

    private void list(String name) throws IOException {
        List<String> lines = name.isEmpty()
                ? program.kinds().entrySet().stream()
                        .map(kind -> kind.getKey() + ": " + kind.getValue())
                        .toList()
                : program.clauses().stream()
                        .filter(clause -> clause.name().equals(name))
                        .map(Clause::toString)
                        .toList();
        for (String line : lines.isEmpty() ? List.of("no clauses") : lines) {
            console.out().write(Text.printable(line) + "\n");
        }
    }

    /**
     * Loads the files again. If that fails, the old program stays, and loading is tried again before the next query.
     */
    private void reload() {
        if (!Files.isRegularFile(source.modusfile()) && Files.exists(source.modusfile())) {
            throw new ModusException(
                    Diagnostic.error(null, source.modusfile() + " is a pipe, and cannot be read again"));
        }
        program = source.load(console);
        watchFiles();
        console.err().println(Text.printable("Reloaded " + source.modusfile() + "."));
    }

    private void watchFiles() {
        stamps.clear();
        if (Files.isRegularFile(source.modusfile())) {
            program.files().forEach(path -> stamps.put(new File(path), stamp(new File(path))));
        }
    }

    private boolean filesChanged() {
        return stamps.entrySet().stream().anyMatch(file -> !stamp(file.getKey()).equals(file.getValue()));
    }

    private static List<Long> stamp(File file) {
        return List.of(file.lastModified(), file.length());
    }
}
