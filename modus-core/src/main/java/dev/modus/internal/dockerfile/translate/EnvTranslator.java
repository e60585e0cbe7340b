package dev.modus.internal.dockerfile.translate;

import dev.modus.internal.lang.builtin.Operation;
import dev.modus.internal.util.Graphs;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/**
 * Translates {@code ENV}. Docker expands all its pairs before it sets the first, whereas each {@code set_env} sees those
 * before it. So a pair that reads a variable is set before the pair that changes it.
 */
final class EnvTranslator {
    private static final Word PATH = Word.of(Word.ImageVariable.named("PATH"));

    private EnvTranslator() {}

    static List<Call> translate(InstructionScope scope) {
        StageVariables variables = scope.variables();
        Map<Word, Word> pairs = new LinkedHashMap<>();
        for (int i = 0; i < scope.words().size(); i += 2) {
            pairs.put(
                    scope.beforeBuild(scope.expand(scope.words().get(i)), "the name of an ENV"),
                    scope.expand(scope.words().get(i + 1)));
        }
        Map<String, Word> names = new HashMap<>();
        for (Map.Entry<Word, Word> pair : pairs.entrySet()) {
            if (pair.getValue().imageVariables().stream().anyMatch(names::containsKey)) {
                pair.setValue(variables.inlined(pair.getValue()));
            }
            names.put(pair.getKey().sample(), pair.getKey());
        }
        List<Word> order = readersFirst(pairs, names);
        List<Call> calls = new ArrayList<>(placeholders(pairs, order, variables));
        order.forEach(name -> calls.add(set(name, Objects.requireNonNull(pairs.get(name)))));
        Map<String, Word> values = new LinkedHashMap<>();
        pairs.forEach((name, value) -> values.put(name.sample(), value));
        variables.set(values, scope.warnings());
        return calls;
    }

    private static List<Word> readersFirst(Map<Word, Word> pairs, Map<String, Word> names) {
        Map<Word, List<Word>> readers = new HashMap<>();
        pairs.forEach((reader, value) -> value.imageVariables().stream()
                .map(names::get)
                .filter(name -> name != null && !name.equals(reader))
                .forEach(name -> readers.computeIfAbsent(name, first -> new ArrayList<>())
                        .add(reader)));
        List<Word> order =
                Graphs.postOrder(pairs.keySet(), name -> readers.getOrDefault(name, List.of()), new HashSet<>());
        Set<Word> set = new HashSet<>();
        for (Word name : order) {
            if (!set.containsAll(readers.getOrDefault(name, List.of()))) {
                throw new IllegalArgumentException("Modus cannot exchange the base image's " + name.sample()
                        + " with another variable in one ENV; keep it in a third variable first");
            }
            set.add(name);
        }
        return order;
    }

    /** A new variable goes to the end of the environment. To keep the written order, each is first set to what it is. */
    private static List<Call> placeholders(Map<Word, Word> pairs, List<Word> order, StageVariables variables) {
        List<Word> written = pairs.keySet().stream()
                .filter(name -> !variables.imageHas(name.sample()))
                .toList();
        List<Word> actual = order.stream()
                .filter(name -> !variables.imageHas(name.sample()))
                .toList();
        Map<Word, Integer> places = new HashMap<>();
        actual.forEach(name -> places.put(name, places.size()));
        // The last names need no help, as far as they are set in written order.
        int early = Math.max(0, written.size() - 1);
        while (early > 0
                && places.getOrDefault(written.get(early - 1), 0) < places.getOrDefault(written.get(early), 0)) {
            early--;
        }
        // A modifier such as `-` would notice that a missing variable has become an empty one.
        if (pairs.values().stream().anyMatch(EnvTranslator::tellsUnsetFromEmpty)) {
            return List.of();
        }
        return written.subList(0, early).stream()
                .map(name -> set(name, Word.of(Word.ImageVariable.orEmpty(name.sample()))))
                .toList();
    }

    private static boolean tellsUnsetFromEmpty(Word word) {
        return word.pieces().stream()
                .anyMatch(piece -> (piece instanceof Word.ImageVariable variable
                                && variable.modifier().sign().matches("[-+?]"))
                        || piece.operands().stream().anyMatch(EnvTranslator::tellsUnsetFromEmpty));
    }

    private static Call set(Word name, Word value) {
        List<Word> entries = name.equals(Word.of("PATH")) ? value.split(":") : List.of();
        if (entries.size() == 2 && entries.contains(PATH)) {
            boolean appends = entries.get(0).equals(PATH);
            Word directory = entries.get(appends ? 1 : 0);
            if (directory.isNeverEmpty()) {
                return Call.onWords(appends ? Operation.APPEND_PATH : Operation.PREPEND_PATH, directory);
            }
        }
        return Call.onWords(Operation.SET_ENV, name, value);
    }
}
