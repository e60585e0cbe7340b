package dev.modus.cli;

import dev.modus.Program;
import dev.modus.internal.util.Text;
import dev.modus.render.DiagnosticJson;
import dev.modus.source.Diagnostic;
import dev.modus.source.Diagnostic.Severity;
import dev.modus.source.ModusException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "check",
        description = "Report every error in a Modusfile, and what looks like a mistake.",
        footer = {"  modus check .", "  modus check . --format json"})
final class CheckCommand extends Subcommand {
    enum Format {
        TEXT,
        JSON
    }

    @Mixin
    private ProgramOptions source;

    @Option(
            names = {"-v", "--verbose"},
            order = 1,
            description = "List the kind of each predicate.")
    private boolean verbose;

    @Option(
            names = "--format",
            paramLabel = "text|json",
            order = 2,
            description = "With json, print the findings as a list, for editors and CI.")
    private Format format = Format.TEXT;

    @Override
    int run(Console console) throws IOException {
        if (verbose && format == Format.JSON) {
            throw wrongCall("--verbose lists kinds as text, so it cannot go with --format json");
        }
        List<Diagnostic> findings = new ArrayList<>();
        try {
            Program program = source.loadQuietly(console);
            findings.addAll(program.notices());
            findings.addAll(program.check());
            for (Map.Entry<String, String> kind : (verbose ? program.kinds() : Map.<String, String>of()).entrySet()) {
                console.printLine(kind.getKey() + ": " + kind.getValue());
            }
        } catch (ModusException e) {
            findings.addAll(e.diagnostics());
        }
        long errors = count(findings, Severity.ERROR);
        if (format == Format.JSON) {
            DiagnosticJson.write(findings, console.out());
            findings.forEach(console::annotate);
        } else {
            findings.forEach(console::report);
            console.err().println(summary(errors, count(findings, Severity.WARNING)));
        }
        return errors > 0 ? Main.FAULT : 0;
    }

    private static String summary(long errors, long warnings) {
        List<String> counts = new ArrayList<>();
        if (errors > 0) {
            counts.add(Text.count(errors, "error"));
        }
        if (warnings > 0) {
            counts.add(Text.count(warnings, "warning"));
        }
        return counts.isEmpty() ? "No problems found." : "Found " + String.join(" and ", counts) + ".";
    }

    private static long count(List<Diagnostic> findings, Severity severity) {
        return findings.stream()
                .filter(finding -> finding.severity() == severity)
                .count();
    }
}
