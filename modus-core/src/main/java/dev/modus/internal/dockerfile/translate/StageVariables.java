package dev.modus.internal.dockerfile.translate;

import dev.modus.internal.step.Modifier;
import dev.modus.internal.step.Template;
import dev.modus.source.Limits;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The variables at one line of a Dockerfile. {@code ARG} and {@code ENV} share their names, and the later one wins. An
 * {@code ARG} is replaced by its value, whereas an {@code ENV} stays a variable of the image. Each method throws {@link
 * IllegalArgumentException} with a message for the user.
 */
final class StageVariables {
    /**
     * What is known of an {@code ENV} before the image is built. A value is null if only the image can tell.
     *
     * @param assumed its value if the base image sets no variable that has the name of an {@code ARG}
     */
    private record Known(@Nullable Word exact, @Nullable Word assumed) {
        static final Known NOTHING = new Known(null, null);
    }

    private final Limits limits;
    private final Map<String, Word> arguments = new LinkedHashMap<>();
    private final Map<String, Known> environment = new HashMap<>();

    /** The names that an {@code ARG} has declared with no value. The base image may still set them. */
    private final Set<String> valueless = new HashSet<>();

    /** For an {@code ARG} that holds a variable which an {@code ENV} has changed since, that variable's name. */
    private final Map<String, String> outdated = new HashMap<>();

    /** In an import, the arguments with no default that were expanded where the base image might have set them. */
    private final Set<String> hidingBase = new LinkedHashSet<>();

    private boolean baseHasMore;

    private StageVariables(Limits limits) {
        this.limits = limits;
    }

    /** The variables before the first {@code FROM}, where there is no image. */
    static StageVariables global(Map<String, Word> predefined, Limits limits) {
        StageVariables variables = new StageVariables(limits);
        variables.arguments.putAll(predefined);
        return variables;
    }

    /** The variables at the start of a stage whose base is no stage. Every image has a {@code PATH}. */
    static StageVariables onImage(boolean isScratch, Limits limits) {
        StageVariables variables = new StageVariables(limits);
        variables.baseHasMore = !isScratch;
        variables.environment.put("PATH", Known.NOTHING);
        return variables;
    }

    /** The variables at the start of a stage whose base is the case that {@code name} chooses, or else {@code otherwise}. */
    static StageVariables inherit(Word name, Map<String, StageVariables> cases, StageVariables otherwise) {
        List<StageVariables> all =
                Stream.concat(cases.values().stream(), Stream.of(otherwise)).toList();
        StageVariables heir = new StageVariables(otherwise.limits);
        heir.environment.putAll(otherwise.environment);
        for (StageVariables base : all) {
            heir.baseHasMore |= base.baseHasMore || !base.environment.keySet().equals(otherwise.environment.keySet());
            heir.valueless.addAll(base.valueless);
            heir.outdated.putAll(base.outdated);
            heir.arguments.putAll(base.arguments);
            heir.environment.keySet().retainAll(base.environment.keySet());
            heir.environment.replaceAll(
                    (key, known) -> known.equals(base.environment.get(key)) ? known : Known.NOTHING);
        }
        heir.arguments.replaceAll((key, value) -> {
            if (all.stream().allMatch(base -> value.equals(base.arguments.get(key)))) {
                return value;
            }
            Map<String, Word> values = new LinkedHashMap<>();
            cases.forEach((stage, base) -> values.put(stage, base.arguments.getOrDefault(key, Word.EMPTY)));
            Word rest = otherwise.arguments.getOrDefault(key, Word.EMPTY);
            values.values().removeIf(rest::equals);
            boolean isOptional = all.stream()
                    .map(base -> base.arguments.get(key))
                    .anyMatch(each -> each == null || each.isOptional());
            return heir.checked(Word.of(new Symbol.Choice(key, name, values, rest, isOptional)));
        });
        return heir;
    }

    /** The value of an {@code ARG}; null if it has none. */
    @Nullable
    Word argument(String name) {
        String variable = outdated.get(name);
        if (variable != null) {
            throw new IllegalArgumentException("the ARG " + name + " holds the base image's " + variable
                    + ", which Modus cannot read once an ENV has changed it; set " + name + " with ENV instead");
        }
        return arguments.get(name);
    }

    /** The arguments that a {@code RUN} has in its environment, in written order. */
    Map<String, Word> runArguments() {
        outdated.keySet().forEach(this::argument);
        return new LinkedHashMap<>(arguments);
    }

    int count() {
        return arguments.size() + environment.size() + valueless.size();
    }

    /** Whether the image is sure to have this variable. */
    boolean imageHas(String name) {
        return environment.containsKey(name);
    }

    Set<String> hidingBase() {
        return Collections.unmodifiableSet(hidingBase);
    }

    /** Does what {@code ARG} does. A null value leaves the variable as it is. */
    void declare(String name, @Nullable Word value) {
        if (value == null) {
            valueless.add(name);
        } else {
            arguments.put(name, checked(value));
            outdated.remove(name);
        }
    }

    /** Does what {@code ENV} does. The values were all expanded before the first is set. */
    void set(Map<String, Word> values, Consumer<String> warnings) {
        Map<String, Known> known = new HashMap<>();
        values.forEach(
                (name, value) -> known.put(name, new Known(withoutImage(value, false), withoutImage(value, true))));
        arguments.keySet().removeAll(values.keySet());
        outdated.keySet().removeAll(values.keySet());
        values.forEach((name, value) -> {
            boolean staysTheSame = value.pieces().size() == 1
                    && value.pieces().get(0) instanceof Word.ImageVariable old
                    && old.name().equals(name)
                    && old.isUnmodified();
            if (!staysTheSame) {
                arguments.replaceAll((argument, held) ->
                        held.imageVariables().contains(name) ? beforeChange(argument, held, name, warnings) : held);
            }
        });
        environment.putAll(known);
    }

    /** The value that an argument keeps when a variable in it is about to change. */
    private Word beforeChange(String argument, Word value, String variable, Consumer<String> warnings) {
        Word assumed = withoutImage(value, true);
        if (assumed == null) {
            outdated.put(argument, variable);
            return value;
        }
        warnings.accept(assumption(value));
        return assumed;
    }

    /** What a template stands for here. */
    Word expand(Template template) {
        List<Word> parts = new ArrayList<>();
        long size = 0;
        for (Template.Piece piece : template.pieces()) {
            Word part = piece instanceof Template.Variable variable
                    ? expand(variable)
                    : Word.of(((Template.Plain) piece).text());
            size += part.size();
            checkSize(size);
            parts.add(part);
        }
        return checked(Word.join(parts));
    }

    private Word expand(Template.Variable variable) {
        String name = variable.name();
        Word.ImageVariable use = new Word.ImageVariable(
                name, variable.modifier(), expand(variable.word()), expand(variable.replacement()));
        Word value = argument(name);
        if (value != null && value.isOptional() && baseHasMore) {
            hidingBase.add(name);
        }
        if (value != null || !(baseHasMore || imageHas(name))) {
            return modified(use, value);
        }
        return Word.of(
                use.modifier() == Modifier.NONE && valueless.contains(name) && !imageHas(name)
                        ? Word.ImageVariable.orEmpty(name)
                        : use);
    }

    /** The word with the values that {@code ENV} has given in place of its variables, as far as they are known. */
    Word inlined(Word word) {
        return Word.join(word.pieces().stream()
                .map(Word::of)
                .map(piece -> Objects.requireNonNullElse(withoutImage(piece, false), piece))
                .toList());
    }

    /**
     * The word with no variable of the image in it, for a place that {@code ::expand} does not reach.
     *
     * @param place what the word is, such as {@code "a URL"}
     */
    Word beforeBuild(Word word, String place, Consumer<String> warnings) {
        Word rest = inlined(word);
        Word assumed = withoutImage(rest, true);
        if (assumed == null) {
            throw new IllegalArgumentException("Modus cannot use the base image's variables in " + place + ", as "
                    + names(rest) + " does here; give the value with ARG or ENV in this Dockerfile");
        } else if (rest.needsImage()) {
            warnings.accept(assumption(rest));
        }
        return assumed;
    }

    private static String assumption(Word word) {
        return names(word)
                + " depends on an ARG with no value; Modus takes that as empty here, whereas Docker would first look for it in the base image";
    }

    private static String names(Word word) {
        return "$" + String.join(" or $", word.imageVariables());
    }

    private @Nullable Word withoutImage(Word word, boolean assuming) {
        List<Word> parts = new ArrayList<>();
        long size = 0;
        for (Word.Piece piece : word.pieces()) {
            Word part =
                    piece instanceof Word.ImageVariable variable ? withoutImage(variable, assuming) : Word.of(piece);
            if (part == null || part.needsImage()) {
                return null;
            }
            size += part.size();
            checkSize(size);
            parts.add(part);
        }
        return checked(Word.join(parts));
    }

    private @Nullable Word withoutImage(Word.ImageVariable variable, boolean assuming) {
        Known known = environment.getOrDefault(variable.name(), Known.NOTHING);
        Word value = assuming ? known.assumed : known.exact;
        boolean isUnset = assuming && !imageHas(variable.name()) && valueless.contains(variable.name());
        Word word = withoutImage(variable.word(), assuming);
        Word replacement = withoutImage(variable.replacement(), assuming);
        // An ENV is set even if the ARG that it came from was not.
        boolean isSurelySet = value != null && variable.modifier().sign().matches("[-+?]");
        if ((value == null && !isUnset) || word == null || replacement == null) {
            return null;
        }
        if (isSurelySet) {
            return variable.modifier() == Modifier.ALTERNATIVE_IF_SET ? word : value;
        }
        return modified(new Word.ImageVariable(variable.name(), variable.modifier(), word, replacement), value);
    }

    private Word modified(Word.ImageVariable use, @Nullable Word value) {
        if (value != null && use.modifier() == Modifier.REPLACE_ALL) {
            checkSize(value.sample().length() * use.replacement().size());
        }
        return Modifiers.apply(use, value);
    }

    private Word checked(Word word) {
        checkSize(word.size());
        if (word.depth() > limits.get(Limits.Limit.NESTING)) {
            throw new IllegalArgumentException("variables nest more than " + limits.get(Limits.Limit.NESTING)
                    + " deep here; " + Limits.Limit.NESTING.advice());
        }
        return word;
    }

    private void checkSize(long size) {
        if (size > limits.get(Limits.Limit.STRING_LENGTH)) {
            throw new IllegalArgumentException("this expands to more than " + limits.get(Limits.Limit.STRING_LENGTH)
                    + " characters; " + Limits.Limit.STRING_LENGTH.advice());
        }
    }
}
