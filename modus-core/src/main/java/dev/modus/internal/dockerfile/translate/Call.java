package dev.modus.internal.dockerfile.translate;

import dev.modus.internal.lang.builtin.Operation;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A step or an operator of a Modusfile, with its arguments. */
public record Call(Operation operation, List<Argument> arguments) {
    private static final Pattern VARIABLE = Pattern.compile("\\$[{A-Za-z_]");

    /**
     * A string, or a list of them.
     *
     * @param isExpandable whether {@code ::expand} applies to it, as it does to a path and not to a command
     */
    public record Argument(List<Word> words, boolean isList, boolean isExpandable) {
        static Argument verbatim(Word word) {
            return new Argument(List.of(word), false, false);
        }

        static Argument verbatim(String text) {
            return verbatim(Word.of(text));
        }

        static Argument verbatimList(List<String> texts) {
            return new Argument(texts.stream().map(Word::of).toList(), true, false);
        }

        static Argument expandable(Word word) {
            return new Argument(List.of(word), false, true);
        }

        static Argument expandableList(List<Word> words) {
            return new Argument(List.copyOf(words), true, true);
        }
    }

    static Call of(Operation operation, Argument... arguments) {
        return new Call(operation, List.of(arguments));
    }

    /** A call whose arguments are all strings that {@code ::expand} applies to. */
    static Call onWords(Operation operation, Word... words) {
        return new Call(operation, Stream.of(words).map(Argument::expandable).toList());
    }

    Call plus(Argument last) {
        return new Call(
                operation, Stream.concat(arguments.stream(), Stream.of(last)).toList());
    }

    /** Whether it belongs inside {@code ::expand}. So does a plain {@code $NAME}, which would look like a slip outside. */
    boolean needsExpand() {
        return arguments.stream()
                .filter(Argument::isExpandable)
                .flatMap(argument -> argument.words.stream())
                .anyMatch(word ->
                        word.needsImage() || VARIABLE.matcher(word.sample()).find());
    }

    /** The call as it must be written inside {@code ::expand}. */
    Call asTemplate() {
        return new Call(
                operation,
                arguments.stream()
                        .map(each -> each.isExpandable
                                ? new Argument(
                                        each.words.stream()
                                                .map(Templates::written)
                                                .toList(),
                                        each.isList,
                                        false)
                                : each)
                        .toList());
    }
}
