package dev.modus.cli;

import dev.modus.internal.backend.buildkit.GrpcWarmup;
import dev.modus.internal.util.Text;
import dev.modus.source.Diagnostic;
import dev.modus.source.ModusException;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.file.FileSystemException;
import java.util.List;
import java.util.Objects;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ParameterException;

/** The {@code modus} command. */
@Command(
        name = "modus",
        description = "Builds families of container images from the logic rules in a Modusfile.",
        mixinStandardHelpOptions = true,
        versionProvider = Main.Version.class,
        synopsisSubcommandLabel = "COMMAND",
        footerHeading = "%nExamples:%n",
        footer = {
            "  modus build . 'app(X)'           build an image for each answer",
            "  modus proof . 'app(\"debug\")'     show how one is made",
            "  modus help COMMAND               show a command's options",
            "",
            "Exit codes: 0 success, 1 a fault in the file or the build, 2 a wrong call,",
            "130 Ctrl-C."
        })
public final class Main {
    static final int FAULT = 1;
    static final int WRONG_CALL = 2;

    // A large stack lets --max-nesting be raised far past its default. It costs no memory until it is used.
    private static final long STACK_BYTES = 512L << 20;
    private static final List<String> COMMANDS = List.of(
            "build",
            "status",
            "run",
            "ls",
            "lock",
            "prune",
            "plan",
            "proof",
            "query",
            "transpile",
            "check",
            "test",
            "fmt",
            "import",
            "repl",
            "lsp");
    private static final List<String> SOLVING =
            List.of("build", "run", "status", "lock", "plan", "proof", "transpile", "query", "check", "test");

    private Main() {}

    public static void main(String[] args) {
        SilentLogging.install();
        if (mayUseBuildKit(List.of(args))) {
            GrpcWarmup.begin();
        }
        if (args.length > 0 && SOLVING.contains(args[0])) {
            SolverWarmup.begin();
        }
        // Without these settings, picocli searches the jar for Groovy and loads converters that no option needs.
        System.setProperty("picocli.disable.closures", "true");
        System.setProperty("picocli.converters.excludes", "java.sql.*,java.time.*");
        new Thread(
                        null,
                        () -> System.exit(run(Console.ofProcess(), ArgumentDecoder.intact(args))),
                        "modus",
                        STACK_BYTES)
                .start();
    }

    /**
     * Guesses, before the arguments are parsed, whether the command will use BuildKit. A wrong guess costs only time.
     */
    private static boolean mayUseBuildKit(List<String> args) {
        String backend = System.getenv("MODUS_BACKEND");
        for (int i = 1; i < args.size() && !args.get(i).equals("--"); i++) {
            if (args.get(i).startsWith("--backend=")) {
                backend = args.get(i).substring("--backend=".length());
            } else if (args.get(i - 1).equals("--backend")) {
                backend = args.get(i);
            }
        }
        return !args.isEmpty()
                && List.of("build", "run", "ls").contains(args.get(0))
                && !args.contains("--changed")
                && !"embedded".equalsIgnoreCase(backend);
    }

    static int run(Console console, String... args) {
        if (FrontendMain.isCalled(args, console.environment())) {
            return serveBuildKit(console);
        } else if (args.length > 0 && args[0].equals("help")) {
            return args.length > 1 && COMMANDS.contains(args[1])
                    ? run(console, args[1], "--help")
                    : run(console, "--help");
        }
        return runCommand(console.forReaderOf(List.of(args)), args);
    }

    private static int runCommand(Console console, String... args) {
        // Reading a command's annotations takes milliseconds, so only the one that is called is set up.
        boolean namesOne = args.length > 0 && COMMANDS.contains(args[0]);
        CommandLine line = commandLine(namesOne ? List.of(args[0]) : COMMANDS);
        line.setOut(new PrintWriter(console.out())).setErr(console.err());
        Subcommand command = null;
        try {
            CommandLine.ParseResult parsed = line.parseArgs(args);
            if (CommandLine.printHelpIfRequested(parsed)) {
                return 0;
            } else if (!parsed.hasSubcommand()) {
                line.usage(console.err());
                return WRONG_CALL;
            }
            WrongCalls.refuseRepeatedValues(parsed.subcommand());
            command = (Subcommand) parsed.subcommand().commandSpec().userObject();
            try {
                return command.run(command.debug ? console.debugging() : console);
            } finally {
                console.out().flush();
            }
        } catch (ParameterException e) {
            console.report(WrongCalls.describe(e, List.of(args)));
            return WRONG_CALL;
        } catch (IOException | InterruptedException | RuntimeException | Error e) {
            diagnose(e).forEach(console::report);
            if (command != null && command.debug) {
                e.printStackTrace(console.err());
            }
            return FAULT;
        }
    }

    private static int serveBuildKit(Console console) {
        try {
            FrontendMain.run(console.environment());
            return 0;
        } catch (IOException | RuntimeException e) {
            diagnose(e).forEach(console::report);
            return FAULT;
        }
    }

    /** Returns the parser with every command set up, for help, completion and man pages. */
    static CommandLine commandLine() {
        return commandLine(COMMANDS);
    }

    private static CommandLine commandLine(List<String> commands) {
        CommandLine line = new CommandLine(new Main());
        for (String name : commands) {
            line.addSubcommand(
                    switch (name) {
                        case "build" -> new BuildCommand();
                        case "status" -> new StatusCommand();
                        case "run" -> new RunCommand();
                        case "ls" -> new ListCommand();
                        case "lock" -> new LockCommand();
                        case "prune" -> new PruneCommand();
                        case "plan" -> new PlanCommand();
                        case "proof" -> new ProofCommand();
                        case "query" -> new QueryCommand();
                        case "transpile" -> new TranspileCommand();
                        case "check" -> new CheckCommand();
                        case "test" -> new TestCommand();
                        case "fmt" -> new FormatCommand();
                        case "import" -> new ImportCommand();
                        case "repl" -> new ReplCommand();
                        case "lsp" -> new LspCommand();
                        default -> throw new IllegalArgumentException(name);
                    });
        }
        return line.setExpandAtFiles(false)
                .setOverwrittenOptionsAllowed(true)
                .setCaseInsensitiveEnumValuesAllowed(true);
    }

    private static List<Diagnostic> diagnose(Throwable failure) {
        Throwable cause = failure instanceof UncheckedIOException wrapper ? wrapper.getCause() : failure;
        if (cause instanceof ModusException fault) {
            return fault.diagnostics();
        } else if (cause instanceof ResultWriter.Failure output) {
            return List.of(Diagnostic.error(null, Text.reason(output)));
        } else if (cause instanceof IOException other) {
            String place = other instanceof FileSystemException onDisk && onDisk.getFile() != null
                    ? "cannot use " + onDisk.getFile()
                    : "reading or writing failed";
            return List.of(Diagnostic.error(null, place + ": " + Text.reason(other))
                    .withHelp("--debug shows where it happened"));
        }
        return List.of(Diagnostic.error(null, "internal error: " + failure)
                .withHelp("this is a fault in Modus; please report it with the output of --debug"));
    }

    static final class Version implements CommandLine.IVersionProvider {
        @Override
        public String[] getVersion() {
            return new String[] {
                "modus "
                        + Objects.requireNonNullElse(Main.class.getPackage().getImplementationVersion(), "(unpackaged)")
            };
        }
    }
}
