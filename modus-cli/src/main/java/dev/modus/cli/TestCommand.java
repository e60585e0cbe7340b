package dev.modus.cli;

import dev.modus.Test;
import dev.modus.internal.util.Text;
import dev.modus.source.Diagnostic;
import dev.modus.source.ModusException;
import java.io.IOException;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
        name = "test",
        description = "Run the Modusfile's test directives, and explain each failure.",
        footer = {
            "  modus test .",
            "",
            "  where the Modusfile has:  :- test(\"no debug on arm\", !variant(\"debug\", \"arm\"))."
        })
final class TestCommand extends Subcommand {
    @Mixin
    private ProgramOptions source;

    @Mixin
    private QueryOptions solving;

    @Override
    int run(Console console) throws IOException {
        List<Test> tests = source.load(console).tests();
        if (tests.isEmpty()) {
            console.report(
                    Diagnostic.warning(null, "there are no tests").withHelp("write one as :- test(\"name\", goal)."));
        }
        int failed = 0;
        for (Test test : tests) {
            List<Diagnostic> faults = faults(test, console);
            String place = test.span().source().name() + ":" + test.span().line();
            console.printLine(Text.printable(
                    faults.isEmpty() ? "ok    " + test.name() : "FAIL  " + test.name() + "  # " + place));
            faults.forEach(console::report);
            failed += faults.isEmpty() ? 0 : 1;
        }
        console.printLine((tests.size() - failed) + " passed, " + failed + " failed");
        return failed > 0 ? Main.FAULT : 0;
    }

    private List<Diagnostic> faults(Test test, Console console) {
        try {
            return solving.configure(test.goal(), console).whyNot().stream().toList();
        } catch (ModusException e) {
            return e.diagnostics();
        }
    }
}
