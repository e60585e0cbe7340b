package dev.modus.internal.editor;

import static dev.modus.internal.lang.load.Definitions.Declaration.ANY_ARITY;

import dev.modus.internal.lang.syntax.Term;
import dev.modus.source.Span;
import java.util.List;

/**
 * One occurrence of a name.
 *
 * @param span the name alone, without its arguments
 * @param defines whether it is the head of a clause, or the name in a {@code facts} or {@code param} directive
 * @param arity the number of arguments, or {@code ANY_ARITY} when a data file decides it
 */
public record Mention(Role role, String name, Span span, boolean defines, List<Term> arguments, int arity) {
    /** What a name stands for. Each role has names of its own, so {@code app} may be a predicate and a variable. */
    public enum Role {
        PREDICATE,
        OPERATOR,
        VARIABLE,
        /** The name before {@code ::} in the head of an operator's clause, and its uses in that clause. */
        OPERAND
    }

    static Mention ofLocal(Role role, Span span, boolean defines) {
        return new Mention(role, span.text(), span, defines, List.of(), 0);
    }

    /** Whether the name means something only inside its clause. */
    boolean isLocal() {
        return role == Role.VARIABLE || role == Role.OPERAND;
    }

    boolean isAnonymous() {
        return role == Role.VARIABLE && new Term.Variable(name, span).isAnonymous();
    }

    /** Whether both have the same role and name, whatever their arities. */
    boolean isNamedLike(Mention other) {
        return role == other.role && name.equals(other.name);
    }

    boolean accepts(int arguments) {
        return arity == arguments || arity == ANY_ARITY || arguments == ANY_ARITY;
    }

    Mention withArity(int known) {
        return new Mention(role, name, span, defines, arguments, known);
    }

    /** The name as an outline shows it: {@code app/2} or {@code ::with_packages/1}. */
    String signature() {
        return (role == Role.OPERATOR ? "::" : "") + name + (arity == ANY_ARITY ? "" : "/" + arity);
    }
}
