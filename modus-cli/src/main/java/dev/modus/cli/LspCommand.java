package dev.modus.cli;

import dev.modus.cli.lsp.ModusLanguageServer;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** This class names no type of LSP4J, because {@code modus --help} loads every command. */
@Command(
        name = "lsp",
        description = "Serve an editor with the Language Server Protocol, on standard input and output.",
        footer = {"  modus lsp", "", "  An editor starts this command; docs/editors.md shows how."})
final class LspCommand extends Subcommand {
    @Option(names = "--stdio", order = 0, description = "Use standard input and output, which is the only way.")
    boolean stdio;

    @Mixin
    private LimitOptions limits;

    @Override
    int run(Console console) throws InterruptedException {
        if (Console.isTerminal(0)) {
            console.inform("Waiting for an editor's messages on standard input. Ctrl-C ends this.\n");
        }
        // The protocol counts bytes, so it cannot go through the console's writer.
        boolean wasShutDown = new ModusLanguageServer(limits.limits(), console.err())
                .serve(console.in(), new FileOutputStream(FileDescriptor.out), debug);
        return wasShutDown ? 0 : Main.FAULT;
    }
}
