package dev.modus.cli.flags;

import dev.modus.build.BuildOptions;
import dev.modus.internal.util.Text;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Stack;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.IParameterConsumer;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.ParameterException;

/**
 * Modus 0.1 passed {@code --docker-flags} on to {@code docker build}. Here each flag is replaced on the command line by
 * the option that does the same, and one that has no such option is refused. Proxy variables have no option, and are
 * kept here.
 */
@SuppressWarnings("JdkObsolete") // Picocli hands over a Stack.
public final class DockerFlags implements IParameterConsumer {
    private static final String NAME = "--docker-flags";
    private static final List<String> SWITCHES = List.of("--no-cache", "--pull", "--push", "--quiet", "-q");
    private static final List<String> ALWAYS_SO = List.of("--load", "--rm", "--force-rm");
    private static final List<String> WITH_VALUE = List.of(
            "--add-host",
            "--annotation",
            "--attest",
            "--cache-from",
            "--cache-to",
            "--label",
            "--network",
            "--platform",
            "--provenance",
            "--sbom",
            "--secret",
            "--ssh",
            "--tag",
            "-t");
    private static final Map<String, String> INSTEAD = Map.of(
            "--build-arg",
            "make it a parameter for --set, or make it an argument of the rule and give its value in the query",
            "--attest",
            "use --provenance or --sbom",
            "--build-context",
            "use Modus's own --build-context, and context(NAME) in the Modusfile",
            "--squash",
            "use ::merge",
            "--target",
            "the query says what to build",
            "--iidfile",
            "use --json=FILE",
            "--output",
            "use Modus's own --output",
            "--builder",
            "use Modus's own --builder",
            "--file",
            "use -f or --modusfile",
            "--metadata-file",
            "use --json=FILE");

    private final List<String> proxyArguments = new ArrayList<>();

    /**
     * Returns the proxy variables that a command was given as {@code --build-arg}. As in Docker, a name without a value
     * takes the value in the environment, and is left out if that has none.
     */
    static Map<String, String> proxies(CommandSpec command, Map<String, String> environment) {
        Map<String, String> variables = new HashMap<>();
        OptionSpec option = command.findOption(NAME);
        if (option != null && option.parameterConsumer() instanceof DockerFlags flags) {
            for (String argument : flags.proxyArguments) {
                String[] parts = argument.split("=", 2);
                String value = parts.length > 1 ? parts[1] : environment.get(parts[0]);
                if (value != null) {
                    variables.put(parts[0].toLowerCase(Locale.ROOT), value);
                }
            }
        }
        return variables;
    }

    /** Returns advice for a user who gives Modus a flag of {@code docker build}, or null for any other flag. */
    public static @Nullable String advice(String flag) {
        if (ALWAYS_SO.contains(flag)) {
            return "leave it out: Modus does that anyway";
        }
        return INSTEAD.get(flag);
    }

    @Override
    public void consumeParameters(Stack<String> rest, ArgSpec option, CommandSpec command) {
        try {
            Deque<String> words = nextWords(rest, NAME);
            List<String> ours = new ArrayList<>();
            while (!words.isEmpty()) {
                ours.addAll(translate(words, rest));
            }
            for (int i = ours.size() - 1; i >= 0; i--) {
                rest.push(ours.get(i));
            }
        } catch (IllegalArgumentException e) {
            throw new ParameterException(command.commandLine(), NAME + ": " + e.getMessage(), e);
        }
    }

    /** Removes one flag and its value from the words, and returns the equivalent Modus arguments. */
    private List<String> translate(Deque<String> words, Stack<String> rest) {
        String[] flag = words.remove().split("=", 2);
        String name = flag[0];
        if (SWITCHES.contains(name)) {
            return List.of(String.join("=", flag));
        } else if (ALWAYS_SO.contains(name) && (flag.length == 1 || flag[1].equals("true"))) {
            return List.of();
        } else if (!WITH_VALUE.contains(name) && !name.equals("--progress") && !name.equals("--build-arg")) {
            throw noEquivalent(name);
        }
        if (flag.length == 1 && words.isEmpty()) {
            words.addAll(nextWords(rest, name));
        }
        String value = flag.length == 2 ? flag[1] : words.poll();
        if (value == null) {
            throw new IllegalArgumentException(name + " needs a value");
        }
        return switch (name) {
            case "--progress" -> progress(value);
            case "--build-arg" -> buildArgument(value);
            case "--attest" -> List.of(AttestationValues.flagFor(value));
            default -> List.of(name + "=" + value);
        };
    }

    private static IllegalArgumentException noEquivalent(String flag) {
        return new IllegalArgumentException("Modus has no equivalent of " + Text.printable(flag) + "; "
                + INSTEAD.getOrDefault(flag, "it does not call `docker build`"));
    }

    /** A Modusfile declares no arguments, so only the proxy variables apply, which Docker declares itself. */
    private List<String> buildArgument(String argument) {
        if (!BuildOptions.isProxyVariable(argument.split("=", 2)[0])) {
            throw noEquivalent("--build-arg");
        }
        proxyArguments.add(argument);
        return List.of();
    }

    private static List<String> progress(String mode) {
        return switch (mode) {
            case "auto", "tty" -> List.of();
            case "plain" -> List.of("--verbose");
            case "quiet" -> List.of("--quiet");
            default -> throw new IllegalArgumentException("Modus has no equivalent of --progress=" + mode);
        };
    }

    /** Splits the next argument into words. A flag's value may come in a {@code --docker-flags} of its own. */
    private static Deque<String> nextWords(Stack<String> rest, String neededBy) {
        if (!rest.isEmpty() && rest.peek().equals(NAME)) {
            rest.pop();
        }
        if (rest.isEmpty()) {
            throw new IllegalArgumentException(neededBy + " needs a value");
        }
        String text = rest.pop();
        Deque<String> words = new ArrayDeque<>();
        Pattern.compile("(?:'[^']*+'|\"[^\"]*+\"|\\S)++")
                .matcher(text.startsWith(NAME + "=") ? text.substring(NAME.length() + 1) : text)
                .results()
                .map(MatchResult::group)
                .forEach(word -> words.add(word.replaceAll("'([^']*)'|\"([^\"]*)\"", "$1$2")));
        return words;
    }
}
