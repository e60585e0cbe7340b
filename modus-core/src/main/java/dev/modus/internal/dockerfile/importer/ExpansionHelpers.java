package dev.modus.internal.dockerfile.importer;

import dev.modus.internal.dockerfile.translate.Templates;
import dev.modus.internal.lang.builtin.FreshNames;
import dev.modus.internal.util.Text;

/** The predicates that an import defines to make text for {@code ::expand} out of a parameter with no default. */
final class ExpansionHelpers {
    private final String orBase;
    private final String escaped;
    private final String value;
    private final String fromBase;
    private final String partly;
    private final String result;
    private boolean usesOrBase;
    private boolean usesEscaped;

    ExpansionHelpers(FreshNames predicates, FreshNames variables) {
        this.orBase = predicates.take("or_base");
        this.escaped = predicates.take("escaped");
        this.value = variables.take("Value");
        this.fromBase = variables.take("FromBase");
        this.partly = variables.take("Partly");
        this.result = variables.take("Text");
    }

    String orBase() {
        usesOrBase = true;
        usesEscaped = true;
        return orBase;
    }

    String escaped() {
        usesEscaped = true;
        return escaped;
    }

    /** The definitions of those whose names were asked for. */
    String definitions() {
        return (usesOrBase ? orBaseRule() : "") + (usesEscaped ? escapedRule() : "");
    }

    private String orBaseRule() {
        return """
                # An ARG with no value stands for the base image's variable, which ::expand reads.
                %1$s(%2$s, %3$s, %4$s) :- %2$s = "" -> %4$s = %3$s ; %5$s(%2$s, %4$s).

                """.formatted(orBase, value, fromBase, result, escaped);
    }

    private String escapedRule() {
        return """
                # Escapes backslashes and dollar signs, so that ::expand leaves the value as it is.
                %1$s(%2$s, %4$s) :- string_edit(%2$s, %5$s, %3$s), string_edit(%3$s, %6$s, %4$s).
                """.formatted(
                        escaped,
                        value,
                        partly,
                        result,
                        Text.quote(Templates.escaping("\\")),
                        Text.quote(Templates.escaping("$")));
    }
}
