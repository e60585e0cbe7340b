package dev.modus.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** The base class of every command, with the options that they all take. */
@Command(
        sortOptions = false,
        abbreviateSynopsis = true,
        footerHeading = "%nExamples:%n",
        versionProvider = Main.Version.class)
abstract class Subcommand {
    @Spec
    private CommandSpec spec;

    @Option(names = "--debug", order = 997, description = "Show each request, and the stack trace of an error.")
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

    /** Does the work and returns the exit code. */
    abstract int run(Console console) throws IOException, InterruptedException;

    /** Returns the command-line arguments, starting with the command's name. */
    List<String> arguments() {
        return spec.root().commandLine().getParseResult().originalArgs();
    }

    /** Checks a result file before the work, so that a mistyped path cannot lose the results of hours. */
    void requireWritable(String option, @Nullable Path file) {
        String obstacle = file == null || ResultFile.isStdout(file) ? null : ResultFile.obstacle(file);
        if (obstacle != null) {
            throw wrongCall(option + ": " + obstacle);
        }
    }

    /** Returns the usage error to throw when options contradict each other. Its exit code is 2. */
    ParameterException wrongCall(String message) {
        return new ParameterException(spec.commandLine(), message);
    }
}
