package dev.modus.cli;

import dev.modus.Lockfile;
import dev.modus.Program;
import dev.modus.ProgramLoader;
import dev.modus.internal.files.context.HostNames;
import dev.modus.internal.util.Text;
import dev.modus.source.Diagnostic;
import dev.modus.source.FileOpener;
import dev.modus.source.ModusException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.PositionalParamSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;
import picocli.CommandLine.TypeConversionException;

/** The options that say which Modusfile a command reads, and under which limits. */
final class ProgramOptions {
    static final String FILE_NAME = "Modusfile";

    private final PositionalParamSpec argument;

    @Option(
            names = {"-f", "--modusfile"},
            paramLabel = "FILE",
            order = 0,
            description = "Read this file, not CONTEXT/Modusfile; - is standard input.")
    private @Nullable Path file;

    @Option(
            names = "--set",
            paramLabel = "NAME=VALUE",
            order = 5,
            converter = AssignmentConverter.class,
            description = "Give a parameter this value, not its default. Repeat it for several values.")
    private List<Assignment> assignments = new ArrayList<>();

    @Mixin
    private LimitOptions limits;

    ProgramOptions() {
        this(true);
    }

    /** The argument is built in code, because annotations cannot make it optional for one command. */
    private ProgramOptions(boolean required) {
        argument = PositionalParamSpec.builder()
                .index("0")
                .arity(required ? "1" : "0..1")
                .required(required)
                .paramLabel("CONTEXT")
                .type(Path.class)
                .description("The folder that holds the Modusfile and the files to copy; or a Modusfile, whose folder"
                        + " is then the context." + (required ? "" : " Default: the working directory."))
                .build();
    }

    /** The options of a command whose context is the working directory unless one is given. */
    static ProgramOptions hereByDefault() {
        return new ProgramOptions(false);
    }

    @Spec(Spec.Target.MIXEE)
    void addTo(CommandSpec command) {
        command.addPositional(argument);
    }

    private Path place() {
        Path given = argument.getValue();
        return given == null ? Path.of(".") : given;
    }

    /** The folder that {@code copy} reads. */
    Path context() {
        Path place = place();
        if (Files.isDirectory(place)) {
            return place;
        } else if (file != null || !(isStdin(place) || Files.exists(place))) {
            throw new ModusException(Diagnostic.error(
                            null,
                            "the context " + place + (Files.exists(place) ? " is not a folder" : " does not exist"))
                    .withHelp("the first argument is the folder to build in, often `.`"));
        }
        return place.getParent() == null || !Files.isRegularFile(place) ? Path.of(".") : place.getParent();
    }

    Path modusfile() {
        Path context = context();
        if (file != null) {
            return file;
        }
        return !context.equals(place())
                ? place()
                : context.toString().equals(".") ? Path.of(FILE_NAME) : context.resolve(FILE_NAME);
    }

    /** The lock file, which need not exist. A pipe has no folder of its own, so it takes the context's. */
    Path lockfile() {
        Path path = modusfile();
        return Lockfile.pathFor(isOrdinaryFile(path) ? path : context().resolve(FILE_NAME));
    }

    private static boolean isOrdinaryFile(Path path) {
        return Files.isRegularFile(path) && !path.startsWith("/dev");
    }

    /** Loads the program, and reports what loading had to assume. */
    Program load(Console console) {
        ProxyParameters.warning(assignments.stream().map(Assignment::name).toList())
                .ifPresent(console::report);
        Program program = loadQuietly(console);
        program.notices().forEach(console::report);
        return program;
    }

    Program loadQuietly(Console console) {
        return withParameters(read(console));
    }

    /** Loads the program from other files with the same paths, such as those of an earlier commit. */
    Program loadFrom(FileOpener files) {
        ProgramLoader loader =
                new ProgramLoader(limits.limits()).withContext(path -> files.open(context() + "/" + path));
        return withParameters(loader.load(HostNames.text(modusfile()), files));
    }

    private Program withParameters(Program program) {
        Map<String, List<String>> values = new LinkedHashMap<>();
        for (Assignment assignment : assignments) {
            values.computeIfAbsent(assignment.name(), first -> new ArrayList<>())
                    .add(assignment.value());
        }
        return program.withParameters(values);
    }

    private Program read(Console console) {
        Path path = modusfile();
        ProgramLoader loader = new ProgramLoader(limits.limits()).withContext(context());
        if (isOrdinaryFile(path)) {
            return loader.load(path);
        }
        // A pipe has no folder of its own, so the paths in it start at the context.
        try (InputStream content = isStdin(path) ? console.in() : Files.newInputStream(path)) {
            return loader.read(isStdin(path) ? "<stdin>" : path.toString(), content, context());
        } catch (IOException e) {
            throw new ModusException(
                    Diagnostic.error(null, "cannot read " + path + ": " + Text.reason(e))
                            .withHelp(
                                    file == null
                                            ? "write a " + FILE_NAME + " there, or name another file with -f"
                                            : null),
                    e);
        }
    }

    record Assignment(String name, String value) {}

    static final class AssignmentConverter implements ITypeConverter<Assignment> {
        @Override
        public Assignment convert(String text) {
            int equals = text.indexOf('=');
            if (equals < 1) {
                throw new TypeConversionException("write NAME=VALUE");
            }
            return new Assignment(text.substring(0, equals), text.substring(equals + 1));
        }
    }

    static boolean isStdin(Path path) {
        return path.toString().equals("-");
    }
}
