package dev.modus.cli;

import java.util.List;
import java.util.Locale;
import picocli.CommandLine;
import picocli.CommandLine.Help;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Model.UsageMessageSpec;

/** Writes a command's help as roff. Picocli's own generator writes AsciiDoc, which would take JRuby to convert. */
final class ManPage {
    private final StringBuilder roff = new StringBuilder();

    private ManPage() {}

    static String of(Help help) {
        CommandSpec command = help.commandSpec();
        UsageMessageSpec usage = command.usageMessage();
        String name = command.qualifiedName("-");
        ManPage page = new ManPage();
        page.request(".TH " + name.toUpperCase(Locale.ROOT) + " 1 \"\" Modus \"Modus manual\"");
        page.request(".nh\n.ad l\n.SH NAME");
        page.text(name + " - " + summary(command));
        page.request(".SH SYNOPSIS");
        page.text(help.synopsis(0).replaceAll("\\s+", " "));
        page.request(".SH DESCRIPTION");
        for (String paragraph : usage.description()) {
            page.request(".PP");
            page.text(paragraph.formatted());
        }
        page.arguments("ARGUMENTS", command.positionalParameters());
        page.arguments("OPTIONS", command.options());
        page.commands(command);
        String examples = String.join("\n", usage.footer()).formatted().replaceFirst("^\\s*Examples?:\n", "");
        if (!examples.isBlank()) {
            page.request(".SH EXAMPLES\n.nf");
            page.text(examples.stripIndent());
            page.request(".fi");
        }
        page.request(".SH EXIT STATUS");
        page.text("0 on success, 1 for a fault in the file or the build, 2 for a wrong call, 130 for Ctrl-C.");
        if (command.parent() != null) {
            page.request(".SH SEE ALSO\n.BR modus (1)");
        }
        return page.roff.toString();
    }

    private void arguments(String heading, List<? extends ArgSpec> arguments) {
        if (!arguments.isEmpty()) {
            request(".SH " + heading);
        }
        for (ArgSpec argument : arguments) {
            if (!argument.hidden()) {
                item(term(argument), String.join(" ", argument.description()));
            }
        }
    }

    private static String term(ArgSpec argument) {
        if (!(argument instanceof OptionSpec option)) {
            return argument.paramLabel();
        }
        String names = String.join(", ", option.names());
        if (option.arity().max() == 0) {
            return names;
        }
        return names + (option.arity().min() == 0 ? "[=" + option.paramLabel() + "]" : " " + option.paramLabel());
    }

    private void commands(CommandSpec parent) {
        if (!parent.subcommands().isEmpty()) {
            request(".SH COMMANDS");
        }
        for (CommandLine command : parent.subcommands().values()) {
            item(command.getCommandSpec().qualifiedName("-") + "(1)", summary(command.getCommandSpec()));
        }
    }

    private static String summary(CommandSpec command) {
        return command.usageMessage().description()[0].formatted();
    }

    private void item(String term, String description) {
        request(".TP\n\\fB" + escaped(term) + "\\fR");
        text(description);
    }

    private void request(String lines) {
        roff.append(lines).append('\n');
    }

    /** Adds text. A leading dot is escaped, because roff would read the line as a request. */
    private void text(String text) {
        text.strip().lines().forEach(line -> request((line.startsWith(".") ? "\\&" : "") + escaped(line)));
    }

    /** Escapes dashes and quotes, because their typeset forms could not be pasted into a shell. */
    private static String escaped(String text) {
        return text.replace("\\", "\\e")
                .replace("-", "\\-")
                .replace("'", "\\(aq")
                .replace("`", "\\(ga");
    }
}
