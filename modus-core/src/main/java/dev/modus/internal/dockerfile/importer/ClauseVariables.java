package dev.modus.internal.dockerfile.importer;

import dev.modus.internal.dockerfile.translate.Call;
import dev.modus.internal.dockerfile.translate.Symbol;
import dev.modus.internal.dockerfile.translate.Templates;
import dev.modus.internal.dockerfile.translate.Word;
import dev.modus.internal.lang.builtin.FreshNames;
import dev.modus.internal.lang.builtin.Operation;
import dev.modus.internal.util.Text;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The variables of one imported clause, and the goals that give them their values. */
final class ClauseVariables {
    private static final Set<Operation> COMMANDS = Set.of(Operation.RUN, Operation.SET_CMD, Operation.SET_ENTRYPOINT);

    private final FreshNames names;
    private final ImportedParameters parameters;

    /** Each symbol comes after those that it is made from. */
    private final Map<Symbol, String> variables = new LinkedHashMap<>();

    ClauseVariables(ImportedParameters parameters) {
        this.parameters = parameters;
        this.names = parameters.variableNames();
    }

    /** The term for a word. */
    String term(Word word) {
        return StringLiterals.of(word, this::variable);
    }

    String call(Call call) {
        List<String> arguments = new ArrayList<>();
        for (Call.Argument argument : call.arguments()) {
            boolean isCommand = argument.isList() && COMMANDS.contains(call.operation());
            String terms = argument.words().stream()
                    .map(word -> isCommand ? StringLiterals.ofCommandWord(word) : term(word))
                    .collect(Collectors.joining(", "));
            arguments.add(argument.isList() ? "[" + terms + "]" : terms);
        }
        return call.operation().word() + (arguments.isEmpty() ? "" : "(" + String.join(", ", arguments) + ")");
    }

    /** The goal that a word has this value. For {@code base-${Arch}} it is {@code Arch = "arm64"}. */
    String test(Word word, String value) {
        List<Word.Piece> symbols =
                word.pieces().stream().filter(Symbol.class::isInstance).toList();
        int end = value.length() - word.end().length();
        return symbols.size() == 1
                        && value.startsWith(word.start())
                        && value.endsWith(word.end())
                        && word.start().length() <= end
                ? term(Word.of(symbols.get(0))) + " = "
                        + Text.quote(value.substring(word.start().length(), end))
                : term(word) + " = " + Text.quote(value);
    }

    private String variable(Symbol symbol) {
        String name = variables.get(symbol);
        if (name == null) {
            if (symbol instanceof Symbol.Choice choice) {
                term(choice.subject());
                Stream.concat(choice.cases().values().stream(), Stream.of(choice.otherwise()))
                        .forEach(value -> value(symbol, value));
            } else if (symbol instanceof Symbol.OrBase orBase) {
                term(orBase.value());
                value(symbol, orBase.fromBase());
                ifSet(orBase, "");
            } else {
                symbol.operands().forEach(operand -> value(symbol, operand));
            }
            name = names.takeVariable(symbol.name());
            variables.put(symbol, name);
            if (symbol instanceof Symbol.Parameter parameter) {
                parameters.use(parameter);
            }
        }
        return name;
    }

    /** The term for a value that a symbol may take. A symbol that needs the image holds a template. */
    private String value(Symbol symbol, Word value) {
        return term(Word.of(symbol).needsImage() ? Templates.written(value) : value);
    }

    /** The goals for all variables. Ask only when every clause is written, since that decides the parameters' defaults. */
    List<String> goals() {
        Set<String> goals = new LinkedHashSet<>();
        for (Symbol symbol : List.copyOf(variables.keySet())) {
            String variable = variable(symbol);
            goals.add(
                    switch (symbol.type()) {
                        case PARAMETER -> parameter((Symbol.Parameter) symbol, variable);
                        case PLATFORM -> platform(((Symbol.PlatformPart) symbol).ofTarget());
                        case CHOICE -> choice((Symbol.Choice) symbol, variable);
                        case OR_BASE -> orBase((Symbol.OrBase) symbol, variable);
                        case EDIT ->
                            "string_edit(" + term(((Symbol.Edit) symbol).value()) + ", "
                                    + term(((Symbol.Edit) symbol).edit()) + ", " + variable + ")";
                        case NOT_EMPTY ->
                            variable + " = " + term(((Symbol.NotEmpty) symbol).value()) + ", " + variable + " != \"\"";
                    });
        }
        return List.copyOf(goals);
    }

    private String parameter(Symbol.Parameter parameter, String variable) {
        String name = parameters.predicate(parameter.name());
        Word fallback = parameter.fallback();
        String given = name + "(" + variable + ")";
        return fallback == null || parameters.defaultOf(parameter.name()).equals(fallback.constant())
                ? given
                : "(" + name + "(\"\") -> " + variable + " = " + value(parameter, fallback) + " ; " + given + ")";
    }

    private String orBase(Symbol.OrBase symbol, String variable) {
        if (symbol.ifSet().equals(symbol.value())) {
            return parameters.helpers().orBase() + "(" + term(symbol.value()) + ", " + value(symbol, symbol.fromBase())
                    + ", " + variable + ")";
        }
        return "(" + test(symbol.value(), "") + " -> " + variable + " = " + value(symbol, symbol.fromBase()) + " ; "
                + ifSet(symbol, variable) + ")";
    }

    /** The value that the user gives may hold any text, so it is escaped. */
    private String ifSet(Symbol.OrBase symbol, String variable) {
        Word text = symbol.ifSet();
        return text.needsImage() || text.constant() != null
                ? variable + " = " + value(symbol, text)
                : parameters.helpers().escaped() + "(" + term(text) + ", " + variable + ")";
    }

    private String platform(boolean ofTarget) {
        List<String> parts = IntStream.range(0, 3)
                .mapToObj(i -> variables.getOrDefault(new Symbol.PlatformPart(ofTarget, i), "_"))
                .toList();
        return (ofTarget ? "target" : "build") + "_platform("
                + String.join(", ", parts.subList(0, parts.get(2).equals("_") ? 2 : 3)) + ")";
    }

    private String choice(Symbol.Choice choice, String variable) {
        List<String> arms = new ArrayList<>();
        choice.cases()
                .forEach((subject, value) ->
                        arms.add(test(choice.subject(), subject) + " -> " + variable + " = " + value(choice, value)));
        if (arms.isEmpty()) {
            arms.add(test(choice.subject(), "") + " -> " + variable + " = " + value(choice, choice.otherwise()));
        }
        arms.add(variable + " = " + value(choice, choice.otherwise()));
        return "(" + String.join(" ; ", arms) + ")";
    }
}
