package dev.modus.cli.flags;

import dev.modus.build.ContextSource;
import dev.modus.internal.files.context.HostNames;
import dev.modus.plan.Platform;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** The options of {@code modus lock}. */
public final class LockFlags {
    /** The value of an {@code --update} that has no name. A process cannot be given this character. */
    private static final String ALL = "\0";

    @Spec(Spec.Target.MIXEE)
    private CommandSpec command;

    @Option(
            names = "--update",
            arity = "0..1",
            paramLabel = "NAME",
            order = 1,
            preprocessor = OptionalName.class,
            description = "Move every pin, or those of this image or address, and list the answers that change.")
    private List<String> updates = new ArrayList<>();

    @Option(names = "--check", order = 2, description = "Write nothing; exit with 1 if a pin has moved or is missing.")
    private boolean check;

    @Option(
            names = "--unpin",
            paramLabel = "NAME",
            order = 3,
            description = "Let this image or address move, also under --locked.")
    private List<String> unpinned = new ArrayList<>();

    @Option(names = "--remove-unused", order = 4, description = "Drop the lines that the query does not reach.")
    private boolean removeUnused;

    @Option(
            names = "--platform",
            paramLabel = "OS/ARCH",
            split = ",",
            order = 10,
            description = "Lock what these platforms need. Default: the usual Linux ones.")
    private List<String> platforms = new ArrayList<>();

    @Option(
            names = "--build-context",
            paramLabel = "NAME=SOURCE",
            order = 11,
            description = "For context(NAME): lock docker-image://REFERENCE too.")
    private List<String> contexts = new ArrayList<>();

    public void refuseContradictions() {
        if (check && (removeUnused || !updates.isEmpty() || !unpinned.isEmpty())) {
            throw new ParameterException(
                    command.commandLine(),
                    "--check writes nothing, so it cannot go with --update, --unpin or --remove-unused");
        }
    }

    public boolean check() {
        return check;
    }

    public boolean updatesAll() {
        return updates.contains(ALL);
    }

    public List<String> updatedNames() {
        return updates.stream().filter(name -> !name.equals(ALL)).toList();
    }

    public List<String> unpinnedNames() {
        return unpinned;
    }

    public boolean removeUnused() {
        return removeUnused;
    }

    public List<Platform> platforms() {
        return Values.parseEach(command, "--platform", platforms, text -> Platform.parse(text.strip()));
    }

    public Map<String, ContextSource> contexts() {
        return Values.byName(command, "--build-context", contexts, Locations::context);
    }

    /** The word after {@code --update} is its name, unless it is an option, a query with arguments or a context. */
    static final class OptionalName extends OptionalValue {
        @Override
        String bare() {
            return ALL;
        }

        @Override
        boolean takes(String word) {
            if (word.contains("://")) {
                return !word.contains("(\"");
            }
            boolean isContext = word.matches("\\.\\.?(/.*)?|/.*|(.*/)?[^/]*Modusfile[^/]*")
                    || Files.exists(HostNames.path(word).resolve("Modusfile"));
            return !word.startsWith("-") && !word.contains("(") && !isContext;
        }
    }
}
