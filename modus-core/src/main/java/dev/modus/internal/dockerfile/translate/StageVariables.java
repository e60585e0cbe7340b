package dev.modus.internal.dockerfile.translate;

import dev.modus.internal.step.Modifier;
import dev.modus.internal.step.Template;
import dev.modus.source.Limits;
import java.util.Collections;
import java.util.HashMap;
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
    private final WordSizes sizes;
    private final Map<String, Word> arguments = new LinkedHashMap<>();
    private final KnownEnvironment environment;

    /** For an {@code ARG} that holds a variable which an {@code ENV} has changed since, that variable's name. */
    private final Map<String, String> outdated = new HashMap<>();

    /** In an import, the variables that were expanded without asking the base image, which might have set them. */
    private final Set<String> hidingBase = new LinkedHashSet<>();

    private boolean baseHasMore;

    private StageVariables(WordSizes sizes) {
        this.sizes = sizes;
        this.environment = new KnownEnvironment(sizes);
    }

    /** The variables before the first {@code FROM}, where there is no image. */
    static StageVariables global(Map<String, Word> predefined, Limits limits) {
        StageVariables variables = new StageVariables(new WordSizes(limits));
        variables.arguments.putAll(predefined);
        return variables;
    }

    /** The variables at the start of a stage whose base is no stage. Every image has a {@code PATH}. */
    static StageVariables onImage(boolean isScratch, Limits limits) {
        StageVariables variables = new StageVariables(new WordSizes(limits));
        variables.baseHasMore = !isScratch;
        variables.environment.addUnknown("PATH");
        return variables;
    }

    /** The variables at the start of a stage whose base is the case that {@code name} chooses, or else {@code otherwise}. */
    static StageVariables inherit(Word name, Map<String, StageVariables> cases, StageVariables otherwise) {
        List<StageVariables> all =
                Stream.concat(cases.values().stream(), Stream.of(otherwise)).toList();
        StageVariables heir = new StageVariables(otherwise.sizes);
        heir.environment.addAll(otherwise.environment);
        for (StageVariables base : all) {
            heir.baseHasMore |= base.baseHasMore || !base.environment.hasSameNames(otherwise.environment);
            heir.outdated.putAll(base.outdated);
            heir.arguments.putAll(base.arguments);
            heir.environment.keepCommon(base.environment);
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
            return heir.sizes.checked(Word.of(new Symbol.Choice(key, name, values, rest, isOptional)));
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
        return arguments.size() + environment.size();
    }

    /** Whether the image is sure to have this variable. */
    boolean imageHas(String name) {
        return environment.has(name);
    }

    Set<String> hidingBase() {
        return Collections.unmodifiableSet(hidingBase);
    }

    /** Does what {@code ARG} does. A null value leaves the variable as it is. */
    void declare(String name, @Nullable Word value) {
        if (value == null) {
            environment.declareWithoutValue(name);
        } else {
            arguments.put(name, sizes.checked(value));
            outdated.remove(name);
        }
    }

    /** Does what {@code ENV} does. The values were all expanded before the first is set. */
    void set(Map<String, Word> values, Consumer<String> warnings) {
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
        environment.set(values);
    }

    /** The value that an argument keeps when a variable in it is about to change. */
    private Word beforeChange(String argument, Word value, String variable, Consumer<String> warnings) {
        Word assumed = environment.assumed(value);
        if (assumed == null) {
            outdated.put(argument, variable);
            return value;
        }
        warnings.accept(assumption(value));
        return assumed;
    }

    /** What a template stands for here. */
    Word expand(Template template) {
        return expand(template, true);
    }

    /** What the default of an {@code ARG} stands for. It is fixed here, whatever a later {@code ENV} does. */
    Word expandDefault(Template template) {
        return inlined(expand(template, false));
    }

    /**
     * In an import, {@code asksBase} says whether a parameter with no default falls back on the base image's variable. A
     * default or a pattern does not ask, since the Modusfile must be able to compute with it before the build.
     */
    private Word expand(Template template, boolean asksBase) {
        return sizes.join(
                template.pieces(),
                piece -> piece instanceof Template.Variable variable
                        ? expand(variable, asksBase)
                        : Word.of(((Template.Plain) piece).text()));
    }

    private Word expand(Template.Variable variable, boolean asksBase) {
        String name = variable.name();
        Word.ImageVariable use = new Word.ImageVariable(
                name, variable.modifier(), expand(variable.word(), false), expand(variable.replacement(), false));
        Word value = argument(name);
        if (value != null && value.isOptional() && baseHasMore) {
            if (asksBase) {
                return Modifiers.applyOrUseBase(use, value);
            }
            hidingBase.add(name);
        }
        if (value != null || !(baseHasMore || imageHas(name))) {
            return sizes.modified(use, value);
        }
        Word assumed = asksBase || !environment.holdsOpenParameter(name) ? null : environment.assumed(Word.of(use));
        if (assumed != null) {
            hidingBase.add(name);
            return assumed;
        }
        return Word.of(
                use.modifier() == Modifier.NONE && environment.mayLack(name) ? Word.ImageVariable.orEmpty(name) : use);
    }

    /** The word with the values that {@code ENV} has given in place of its variables, as far as they are known. */
    Word inlined(Word word) {
        return Word.join(word.pieces().stream()
                .map(Word::of)
                .map(piece -> Objects.requireNonNullElse(environment.exact(piece), piece))
                .toList());
    }

    /**
     * The word with no variable of the image in it, for a place that {@code ::expand} does not reach.
     *
     * @param place what the word is, such as {@code "a URL"}
     */
    Word beforeBuild(Word word, String place, Consumer<String> warnings) {
        Word rest = inlined(word);
        Word assumed = environment.assumed(rest);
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
}
