package dev.modus.cli;

import dev.modus.cli.flags.DockerFlags;
import dev.modus.internal.util.Suggestions;
import dev.modus.source.Diagnostic;
import java.util.HashSet;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ParseResult;
import picocli.CommandLine.UnmatchedArgumentException;

/** Explains a usage error, and suggests what was probably meant. */
final class WrongCalls {
    private WrongCalls() {}

    /**
     * Refuses two different values for an option that takes one, since one would be ignored. A repeated switch is
     * harmless.
     */
    static void refuseRepeatedValues(ParseResult call) {
        for (OptionSpec option : call.matchedOptions()) {
            if (!option.isMultiValue() && new HashSet<>(option.originalStringValues()).size() > 1) {
                throw new ParameterException(
                        call.commandSpec().commandLine(),
                        option.longestName() + " is given twice, and takes one value");
            }
        }
    }

    static Diagnostic describe(ParameterException e, List<String> args) {
        CommandSpec command = e.getCommandLine().getCommandSpec();
        String manual = "see `" + command.qualifiedName() + " --help`";
        if (!(e instanceof UnmatchedArgumentException unmatched)
                || unmatched.getUnmatched().isEmpty()) {
            return Diagnostic.error(null, String.valueOf(e.getMessage())).withHelp(manual);
        }
        String word = unmatched.getUnmatched().get(0);
        if (word.startsWith("-") || command.parent() == null) {
            boolean isOption = word.startsWith("-");
            // The text after `=` is left out of the message, because it may be a secret.
            String name = word.split("=", -1)[0];
            String advice = isOption
                    ? optionAdvice(name, command)
                    : Suggestions.didYouMean(name, command.subcommands().keySet());
            return Diagnostic.error(null, "unknown " + (isOption ? "option" : "command") + " `" + name + "`")
                    .withHelp(advice != null ? advice : manual);
        }
        OptionSpec json = command.findOption("--json");
        int place = args.lastIndexOf(word);
        boolean meantAsFile = json != null
                && json.arity().max() > 0
                && place > 0
                && args.get(place - 1).equals("--json");
        return Diagnostic.error(null, "unexpected argument `" + word + "`")
                .withHelp(
                        meantAsFile
                                ? "to write to that file, say --json=" + word
                                : "a query goes in single quotes, as one argument; " + manual);
    }

    private static @Nullable String optionAdvice(String option, CommandSpec command) {
        String habit = habitAdvice(option, command.name());
        return habit != null
                ? habit
                : Suggestions.didYouMean(option, command.optionsMap().keySet());
    }

    /** Answers an option that a user knows from Docker or from {@code build}. The nearest spelling would mislead there. */
    private static @Nullable String habitAdvice(String option, String command) {
        if (command.equals("build")) {
            return DockerFlags.advice(option);
        } else if (command.equals("run") && option.matches("-[it]+|--interactive|--tty|--rm")) {
            return "leave it out: the container gets your input and your terminal, and is removed at the end";
        } else if (command.equals("status") && option.equals("--push")) {
            return "to compare as `build --push` does, use --registry";
        }
        return null;
    }
}
