package dev.modus.cli;

import java.io.IOException;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** What every command has. */
@Command(
        sortOptions = false,
        abbreviateSynopsis = true,
        footerHeading = "%nExamples:%n",
        versionProvider = Main.Version.class)
abstract class Subcommand {
    @Spec
    private CommandSpec spec;

    @Option(names = "--debug", order = 997, description = "Show the stack trace of an error.")
    boolean debug;

    @Option(
            names = {"-h", "--help"},
            usageHelp = true,
            order = 998,
            description = "Show this help.")
    boolean help;

    @Option(
            names = {"-V", "--version"},
            versionHelp = true,
            order = 999,
            hidden = true)
    boolean version;

    /** Does the work and returns the exit code. An {@link IOException} means that stdout could not be written. */
    abstract int run(Console console) throws IOException, InterruptedException;

    /** The words of the call, the command's name first. */
    List<String> arguments() {
        return spec.root().commandLine().getParseResult().originalArgs();
    }

    /** To throw for options that make no sense together; the exit code is 2. */
    ParameterException wrongCall(String message) {
        return new ParameterException(spec.commandLine(), message);
    }
}
