package dev.modus.internal.dockerfile.importer;

import dev.modus.internal.dockerfile.translate.Symbol;
import dev.modus.internal.dockerfile.translate.Word;
import dev.modus.internal.lang.builtin.FreshNames;
import dev.modus.internal.util.Text;
import dev.modus.plan.ImageReference;
import dev.modus.source.Source;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * The {@code param} directives of an import, one for each name that an {@code ARG} declares. A parameter has the {@code
 * ARG}'s default if that is one plain text throughout. Otherwise it is empty, and each rule supplies its own default.
 */
final class ImportedParameters {
    private static final Pattern MENTION = Pattern.compile("[${]([\\w]++)");

    private final Set<String> mentioned;
    private final Map<String, Symbol.Parameter> declared;
    private final Map<String, String> predicates = new HashMap<>();
    private final Map<String, Set<Symbol.Parameter>> used = new HashMap<>();
    private final Set<String> required = new HashSet<>();
    private final ExpansionHelpers helpers;

    ImportedParameters(Map<String, Symbol.Parameter> declared, FreshNames names, Source dockerfile) {
        this.mentioned = MENTION.matcher(dockerfile.text())
                .results()
                .map(mention -> mention.group(1))
                .collect(Collectors.toSet());
        this.declared = declared;
        declared.keySet().forEach(name -> predicates.put(name, names.take(name)));
        this.helpers = new ExpansionHelpers(names, variableNames());
    }

    ExpansionHelpers helpers() {
        return helpers;
    }

    /** Names for a clause's variables. None is that of a shell variable in the file, which would look like a slip. */
    FreshNames variableNames() {
        return FreshNames.ofVariables(mentioned);
    }

    boolean has(String argument) {
        return declared.containsKey(argument);
    }

    String predicate(String argument) {
        return Objects.requireNonNull(predicates.get(argument));
    }

    void use(Symbol.Parameter parameter) {
        used.computeIfAbsent(parameter.name(), first -> new HashSet<>()).add(parameter);
    }

    /** Notes the name of a base image. If that is no name while its parameters are empty, they must be set. */
    void useAsBase(Word reference) {
        try {
            ImageReference.parse(reference.sample());
        } catch (IllegalArgumentException incomplete) {
            for (Word.Piece piece : reference.pieces()) {
                if (piece instanceof Symbol.Parameter parameter && parameter.fallback() == null) {
                    required.add(parameter.name());
                }
            }
        }
    }

    String defaultOf(String argument) {
        Set<Symbol.Parameter> uses = uses(argument);
        Word fallback = uses.size() == 1 ? uses.iterator().next().fallback() : null;
        return fallback == null ? "" : Objects.requireNonNullElse(fallback.constant(), "");
    }

    String directive(String argument) {
        boolean needsValue = required.contains(argument) && uses(argument).size() == 1;
        return ":- param(" + predicate(argument) + (needsValue ? "" : ", " + Text.quote(defaultOf(argument))) + ").";
    }

    private Set<Symbol.Parameter> uses(String argument) {
        return used.getOrDefault(argument, Set.of(Objects.requireNonNull(declared.get(argument))));
    }
}
