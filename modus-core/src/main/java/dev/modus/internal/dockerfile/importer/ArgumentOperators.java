package dev.modus.internal.dockerfile.importer;

import dev.modus.internal.dockerfile.translate.Statement;
import dev.modus.internal.lang.builtin.FreshNames;
import dev.modus.internal.lang.builtin.Operation;
import dev.modus.internal.util.Text;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Passes build arguments to runs. Several become an operator of the file's own, so that each run needs only that one
 * name.
 */
final class ArgumentOperators {
    private final FreshNames names;
    private final ImportedParameters parameters;
    private final String operand;
    private final String ifSet;
    private final Map<List<Statement.Variable>, String> operators = new LinkedHashMap<>();
    private final List<ImportedClause> fresh = new ArrayList<>();
    private boolean usesIfSet;

    ArgumentOperators(FreshNames names, ImportedParameters parameters) {
        this.names = names;
        this.parameters = parameters;
        this.operand = names.take("Steps");
        this.ifSet = names.take("in_env_if_set");
    }

    /** The operators that give a run in the named rule these arguments, each with its {@code ::}. */
    String apply(List<Statement.Variable> arguments, String rule, ClauseVariables variables) {
        // Arguments are mostly added at the end, so an earlier operator often gives all but the last few.
        List<Statement.Variable> known = operators.keySet().stream()
                .filter(earlier -> earlier.size() <= arguments.size()
                        && arguments.subList(0, earlier.size()).equals(earlier))
                .max(Comparator.comparingInt(List::size))
                .orElse(List.of());
        String start = known.isEmpty() ? "" : "::" + operators.get(known);
        List<Statement.Variable> rest = arguments.subList(known.size(), arguments.size());
        if (rest.size() < 2) {
            return start + oneByOne(rest, variables);
        }
        String name = names.take("with_" + rule + "_args");
        ClauseVariables own = new ClauseVariables(parameters);
        fresh.add(new ImportedClause("", operand + "::" + name, own, operand + start + oneByOne(rest, own)));
        operators.put(arguments, name);
        return "::" + name;
    }

    /** The definitions that were made since the last call. */
    List<ImportedClause> takeDefinitions() {
        List<ImportedClause> taken = List.copyOf(fresh);
        fresh.clear();
        return taken;
    }

    /** The definition of the operator for an argument with no default; empty if nothing uses it. */
    String helper() {
        return !usesIfSet
                ? ""
                : "# An empty parameter stands for an ARG with no value, which a command does not see.\n" + operand
                        + "::" + ifSet + "(Name, Value) :- Value = \"\" -> " + operand + " ; " + operand
                        + "::in_env(Name, Value).\n";
    }

    private String oneByOne(List<Statement.Variable> arguments, ClauseVariables variables) {
        StringBuilder text = new StringBuilder();
        for (Statement.Variable argument : arguments) {
            usesIfSet |= argument.isOptional();
            text.append("::")
                    .append(argument.isOptional() ? ifSet : Operation.IN_ENV.word())
                    .append('(')
                    .append(Text.quote(argument.name()))
                    .append(", ")
                    .append(variables.term(argument.value()))
                    .append(')');
        }
        return text.toString();
    }
}
