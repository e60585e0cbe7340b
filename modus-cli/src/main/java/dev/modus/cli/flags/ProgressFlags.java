package dev.modus.cli.flags;

import dev.modus.cli.terminal.Display;
import java.io.PrintWriter;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** The options that say how much of a build is shown. */
public final class ProgressFlags {
    // The place of these options in --help.
    private static final int ORDER = 30;

    @Spec(Spec.Target.MIXEE)
    private CommandSpec command;

    @Option(
            names = {"-v", "--verbose"},
            order = ORDER,
            description = "Show all that the steps print, line by line, on a terminal too.")
    private boolean verbose;

    @Option(
            names = {"-q", "--quiet"},
            order = ORDER,
            description = "Show only results, warnings and errors.")
    private boolean quiet;

    public void check() {
        if (quiet && verbose) {
            throw new ParameterException(command.commandLine(), "--quiet and --verbose contradict each other");
        }
    }

    public boolean quiet() {
        return quiet;
    }

    public Display open(PrintWriter err, boolean terminal, boolean colour) {
        if (quiet) {
            return Display.quiet(err, colour);
        }
        return terminal && !verbose ? Display.live(err, colour) : Display.plain(err, colour);
    }
}
