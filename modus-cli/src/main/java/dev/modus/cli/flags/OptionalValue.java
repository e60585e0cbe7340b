package dev.modus.cli.flags;

import java.util.Map;
import java.util.Stack;
import picocli.CommandLine.IParameterPreprocessor;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;

/** Keeps an option whose value may be left out from swallowing the next word. */
public abstract class OptionalValue implements IParameterPreprocessor {
    /** Returns the value to use when the option is given without one. */
    abstract String bare();

    /** Whether the next word is so clearly this option's value that it needs no {@code =}. */
    boolean takes(String word) {
        return false;
    }

    @Override
    @SuppressWarnings("JdkObsolete") // Picocli hands over a Stack.
    public boolean preprocess(Stack<String> words, CommandSpec command, ArgSpec option, Map<String, Object> info) {
        if (!"=".equals(info.get("separator")) && (words.isEmpty() || !takes(words.peek()))) {
            words.push(bare());
        }
        return false;
    }

    /** For an option that writes to a file, or to stdout when it names none. */
    public static final class Stdout extends OptionalValue {
        @Override
        String bare() {
            return "-";
        }
    }

    static final class Agent extends OptionalValue {
        @Override
        String bare() {
            return "default";
        }

        @Override
        boolean takes(String word) {
            return Secrets.namesAgent(word);
        }
    }
}
