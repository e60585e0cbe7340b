package dev.modus.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import picocli.AutoComplete;
import picocli.CommandLine;

/** Writes the tarball's shell completion and man pages from the same definitions as {@code --help}. Maven runs it. */
public final class SharedFiles {
    private SharedFiles() {}

    /** The one argument is the {@code share} folder to fill. */
    public static void main(String[] args) throws IOException {
        CommandLine modus = Main.commandLine();
        Path completions = Files.createDirectories(Path.of(args[0], "bash-completion/completions"));
        Files.writeString(completions.resolve("modus"), AutoComplete.bash("modus", modus));

        Path pages = Files.createDirectories(Path.of(args[0], "man/man1"));
        write(modus, pages);
        for (CommandLine command : modus.getSubcommands().values()) {
            write(command, pages);
        }
    }

    private static void write(CommandLine command, Path pages) throws IOException {
        Files.writeString(
                pages.resolve(command.getCommandSpec().qualifiedName("-") + ".1"), ManPage.of(command.getHelp()));
    }
}
