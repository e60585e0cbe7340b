package dev.modus.internal.dockerfile.translate;

import dev.modus.internal.step.Modifier;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What the lines of a Dockerfile so far tell about the image's variables, before the base image is read. */
final class KnownEnvironment {
    /** The value of a variable, as {@link #exact(Word)} and {@link #assumed(Word)} give it. */
    private record Known(@Nullable Word exact, @Nullable Word assumed) {
        static final Known NOTHING = new Known(null, null);
    }

    private final WordSizes sizes;
    private final Map<String, Known> variables = new HashMap<>();

    /** The names that an {@code ARG} has declared with no value. The base image may still set them. */
    private final Set<String> valueless = new HashSet<>();

    KnownEnvironment(WordSizes sizes) {
        this.sizes = sizes;
    }

    int size() {
        return variables.size() + valueless.size();
    }

    /** Whether the image is sure to have this variable. */
    boolean has(String name) {
        return variables.containsKey(name);
    }

    /** Whether an {@code ARG} with no value names this variable, and no {@code ENV} has set it. */
    boolean mayLack(String name) {
        return valueless.contains(name) && !has(name);
    }

    /** Whether an {@code ENV} has set this variable from a parameter of an import that has no default. */
    boolean holdsOpenParameter(String name) {
        Known known = variables.getOrDefault(name, Known.NOTHING);
        return known.exact == null && known.assumed != null && known.assumed.constant() == null;
    }

    boolean hasSameNames(KnownEnvironment other) {
        return variables.keySet().equals(other.variables.keySet());
    }

    void addUnknown(String name) {
        variables.put(name, Known.NOTHING);
    }

    void declareWithoutValue(String name) {
        valueless.add(name);
    }

    void addAll(KnownEnvironment other) {
        variables.putAll(other.variables);
    }

    /** Keeps what also holds for another stage that may be the base. */
    void keepCommon(KnownEnvironment other) {
        valueless.addAll(other.valueless);
        variables.keySet().retainAll(other.variables.keySet());
        variables.replaceAll((name, known) -> known.equals(other.variables.get(name)) ? known : Known.NOTHING);
    }

    /** Sets all at once, so that each value reads the variables as they were. */
    void set(Map<String, Word> values) {
        Map<String, Known> known = new HashMap<>();
        values.forEach((name, value) -> known.put(name, new Known(exact(value), assumed(value))));
        variables.putAll(known);
    }

    /** The word with no variable of the image in it; null if only the image can tell. */
    @Nullable
    Word exact(Word word) {
        return withoutImage(word, false);
    }

    /** As {@link #exact}, on the assumption that the base image sets no variable that has the name of an {@code ARG}. */
    @Nullable
    Word assumed(Word word) {
        return withoutImage(word, true);
    }

    private @Nullable Word withoutImage(Word word, boolean assuming) {
        Word rest = sizes.join(
                word.pieces(), piece -> Objects.requireNonNullElse(withoutImage(piece, assuming), Word.of(piece)));
        return rest.needsImage() ? null : rest;
    }

    private @Nullable Word withoutImage(Word.Piece piece, boolean assuming) {
        if (assuming && piece instanceof Symbol.OrBase parameter) {
            return withoutImage(parameter.assumed(), true);
        }
        if (!(piece instanceof Word.ImageVariable variable)) {
            return Word.of(piece);
        }
        Known known = variables.getOrDefault(variable.name(), Known.NOTHING);
        Word value = assuming ? known.assumed : known.exact;
        boolean isUnset = assuming && mayLack(variable.name());
        Word word = withoutImage(variable.word(), assuming);
        Word replacement = withoutImage(variable.replacement(), assuming);
        if ((value == null && !isUnset) || word == null || replacement == null) {
            return null;
        }
        // An ENV is set even if the ARG that it came from was not.
        if (value != null && variable.modifier().sign().matches("[-+?]")) {
            return variable.modifier() == Modifier.ALTERNATIVE_IF_SET ? word : value;
        }
        return sizes.modified(new Word.ImageVariable(variable.name(), variable.modifier(), word, replacement), value);
    }
}
