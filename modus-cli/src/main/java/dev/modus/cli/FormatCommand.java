package dev.modus.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.modus.ProgramLoader;
import dev.modus.internal.util.Text;
import dev.modus.source.Diagnostic;
import dev.modus.source.ModusException;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "fmt",
        description = "Give Modusfiles the one standard layout, in place.",
        footer = {"  modus fmt", "  modus fmt --check . lib/*.Modusfile", "  modus fmt - < Modusfile"})
final class FormatCommand extends Subcommand {
    @Parameters(
            paramLabel = "PATH",
            description = "A file, or a folder for its Modusfile (.); - formats standard input to standard output.")
    private List<Path> paths = new ArrayList<>();

    @Option(
            names = {"-f", "--modusfile"},
            paramLabel = "FILE",
            order = 0,
            description = "Format this file, not a folder's Modusfile.")
    private List<Path> named = new ArrayList<>();

    @Option(
            names = "--check",
            order = 1,
            description = "Change nothing: list the files that would change, and exit 1 if there are any.")
    private boolean check;

    @Mixin
    private LimitOptions limits;

    @Override
    int run(Console console) throws IOException {
        boolean sound = true;
        for (Path file : files()) {
            try {
                sound &= format(file, console);
            } catch (ModusException e) {
                e.diagnostics().forEach(console::report);
                sound = false;
            }
        }
        return sound ? 0 : Main.FAULT;
    }

    private List<Path> files() {
        List<Path> files = new ArrayList<>(named);
        for (Path path : paths) {
            if (!Files.isDirectory(path)) {
                files.add(path);
            } else if (named.isEmpty()) {
                files.add(path.resolve(ProgramOptions.FILE_NAME));
            }
        }
        return files.isEmpty() ? List.of(Path.of(ProgramOptions.FILE_NAME)) : files;
    }

    private boolean format(Path file, Console console) throws IOException {
        boolean piped = ProgramOptions.isStdin(file) || (Files.exists(file) && !Files.isRegularFile(file));
        String name = ProgramOptions.isStdin(file) ? "<stdin>" : file.toString();
        byte[] before;
        try {
            before = ProgramOptions.isStdin(file) ? console.in().readAllBytes() : Files.readAllBytes(file);
        } catch (IOException e) {
            throw new ModusException(Diagnostic.error(null, "cannot read " + name + ": " + Text.reason(e)), e);
        }
        String after =
                new ProgramLoader(limits.limits()).format(name, new ByteArrayInputStream(before), console::report);
        boolean changed = !Arrays.equals(before, after.getBytes(UTF_8));
        if (piped && !check) {
            console.out().write(after);
        } else if (changed) {
            if (!check) {
                ResultFile.write(file, after);
            }
            console.printLine(Text.printable(name));
        }
        return !(check && changed);
    }
}
