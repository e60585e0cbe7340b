package dev.modus.cli.flags;

import java.util.List;
import java.util.Locale;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** The options that say how much of a build is shown. */
public final class ProgressFlags {
    // The place of these options in --help.
    private static final int ORDER = 30;

    /** The values of {@code --progress}. Apart from {@code json}, they are those of {@code docker build}. */
    public enum Mode {
        AUTO,
        TTY,
        PLAIN,
        QUIET,
        JSON;

        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    @Spec(Spec.Target.MIXEE)
    private CommandSpec command;

    @Option(
            names = "--progress",
            paramLabel = "MODE",
            order = ORDER,
            description = "auto, tty, plain, quiet, or json for one event a line on stderr.")
    private Mode mode = Mode.AUTO;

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

    /** Looks for {@code --progress json} before the arguments are parsed, so that a usage error can be an event too. */
    public static boolean asksForJson(List<String> args) {
        for (int i = 1; i < args.size() && !args.get(i).equals("--"); i++) {
            String option = args.get(i - 1).equals("--progress") ? "--progress=" + args.get(i) : args.get(i);
            if (option.equalsIgnoreCase("--progress=json")) {
                return true;
            }
        }
        return false;
    }

    public void check() {
        if (quiet && verbose) {
            throw contradiction("--quiet", "--verbose");
        } else if (quiet && mode != Mode.AUTO && mode != Mode.QUIET) {
            throw contradiction("--quiet", "--progress " + mode);
        } else if (verbose && (mode == Mode.TTY || mode == Mode.QUIET)) {
            throw contradiction("--verbose", "--progress " + mode);
        }
    }

    private ParameterException contradiction(String one, String other) {
        return new ParameterException(command.commandLine(), one + " and " + other + " contradict each other");
    }

    public boolean quiet() {
        return quiet || mode == Mode.QUIET;
    }

    /** Returns the mode that the options come to, which is never {@code AUTO}. */
    public Mode mode(boolean terminal) {
        if (mode != Mode.AUTO) {
            return mode;
        }
        return quiet ? Mode.QUIET : terminal && !verbose ? Mode.TTY : Mode.PLAIN;
    }
}
