package dev.modus.cli;

import dev.modus.ProgramLoader;
import dev.modus.internal.util.Text;
import dev.modus.source.Diagnostic;
import dev.modus.source.ModusException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "import",
        description = "Print a Modusfile that builds what a Dockerfile or a bake file builds.",
        footer = {
            "  modus import Dockerfile -o Modusfile",
            "  modus import - --target test < Dockerfile",
            "  docker buildx bake --print | modus import -"
        })
final class ImportCommand extends Subcommand {
    @Parameters(
            index = "0",
            paramLabel = "FILE",
            description =
                    "The Dockerfile, a folder for its Dockerfile, or the JSON that bake prints; - is standard input.")
    private Path file;

    @Option(
            names = "--target",
            paramLabel = "STAGE",
            order = 1,
            description = "The stage (the last), or the target or group of bake, that the default query builds.")
    private @Nullable String target;

    @Option(
            names = {"-o", "--output"},
            paramLabel = "FILE",
            order = 2,
            description = "Write the Modusfile here, not to standard output.")
    private @Nullable Path output;

    @Mixin
    private LimitOptions limits;

    @Override
    int run(Console console) throws IOException {
        Path input = Files.isDirectory(file) && !ProgramOptions.isStdin(file) ? file.resolve("Dockerfile") : file;
        if (output == null || ProgramOptions.isStdin(output)) {
            console.out().write(modusfile(input, console));
        } else if (Files.exists(input) && Files.exists(output) && Files.isSameFile(input, output)) {
            throw wrongCall("--output names the file to import, which would be lost");
        } else {
            ResultFile.write(output, modusfile(input, console));
        }
        warnOfIgnoreFile(input, console);
        return 0;
    }

    private static void warnOfIgnoreFile(Path dockerfile, Console console) {
        Path own = Path.of(dockerfile + ".dockerignore");
        if (!ProgramOptions.isStdin(dockerfile) && Files.exists(own)) {
            console.report(
                    Diagnostic.warning(
                                    null, "the Modusfile will not read " + own + ", so its copies may take other files")
                            .withHelp(
                                    "put those patterns in the context's .dockerignore, or keep the Dockerfile and use `dockerfile`"));
        }
    }

    private String modusfile(Path input, Console console) {
        boolean piped = ProgramOptions.isStdin(input);
        String name = piped ? "<stdin>" : input.toString();
        try (InputStream content = piped ? console.in() : Files.newInputStream(input)) {
            return new ProgramLoader(limits.limits()).importFile(name, content, target, console::report);
        } catch (IOException e) {
            throw new ModusException(Diagnostic.error(null, "cannot read " + name + ": " + Text.reason(e)), e);
        }
    }
}
