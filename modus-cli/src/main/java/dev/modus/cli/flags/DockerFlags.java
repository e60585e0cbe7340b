package dev.modus.cli.flags;

import dev.modus.internal.util.Text;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Stack;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.IParameterConsumer;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.ParameterException;

/**
 * Modus 0.1 passed {@code --docker-flags} on to {@code docker build}. Here each flag is replaced on the command line by
 * the option that does the same, and one that has no such option is refused.
 */
@SuppressWarnings("JdkObsolete") // Picocli hands over a Stack.
public final class DockerFlags implements IParameterConsumer {
    private static final String NAME = "--docker-flags";
    private static final List<String> SWITCHES = List.of("--no-cache", "--pull", "--push", "--quiet", "-q");
    private static final List<String> ALWAYS_SO = List.of("--load", "--rm", "--force-rm");
    private static final List<String> WITH_VALUE = List.of(
            "--add-host", "--cache-from", "--cache-to", "--network", "--platform", "--secret", "--ssh", "--tag", "-t");
    private static final Map<String, String> INSTEAD = Map.of(
            "--build-arg", "make it an argument of the rule, and give its value in the query",
            "--label", "use ::set_label",
            "--squash", "use ::merge",
            "--target", "the query says what to build",
            "--iidfile", "use --json=FILE",
            "--output", "use Modus's own --output",
            "--builder", "use Modus's own --builder",
            "--file", "use -f or --modusfile",
            "--metadata-file", "use --json=FILE");

    /** Returns advice for a user who gives Modus a flag of {@code docker build}, or null for any other flag. */
    public static @Nullable String advice(String flag) {
        if (ALWAYS_SO.contains(flag)) {
            return "leave it out: Modus does that anyway";
        }
        return flag.equals("--progress") ? "use --verbose for plain output, or --quiet" : INSTEAD.get(flag);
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
    private static List<String> translate(Deque<String> words, Stack<String> rest) {
        String[] flag = words.remove().split("=", 2);
        String name = flag[0];
        if (SWITCHES.contains(name)) {
            return List.of(String.join("=", flag));
        } else if (ALWAYS_SO.contains(name) && (flag.length == 1 || flag[1].equals("true"))) {
            return List.of();
        } else if (!WITH_VALUE.contains(name) && !name.equals("--progress")) {
            throw new IllegalArgumentException("Modus has no equivalent of " + Text.printable(name) + "; "
                    + INSTEAD.getOrDefault(name, "it does not call `docker build`"));
        }
        if (flag.length == 1 && words.isEmpty()) {
            words.addAll(nextWords(rest, name));
        }
        String value = flag.length == 2 ? flag[1] : words.poll();
        if (value == null) {
            throw new IllegalArgumentException(name + " needs a value");
        }
        return name.equals("--progress") ? progress(value) : List.of(name + "=" + value);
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
