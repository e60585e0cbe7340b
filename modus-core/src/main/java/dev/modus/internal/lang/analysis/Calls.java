package dev.modus.internal.lang.analysis;

import dev.modus.internal.lang.syntax.Expression;
import dev.modus.internal.lang.syntax.Expression.Literal;
import dev.modus.internal.lang.syntax.Item;
import org.jspecify.annotations.Nullable;

/** Visits the literals that an item calls as predicates or applies as operators. */
final class Calls {
    interface Visitor {
        void visit(Literal call, boolean operator);
    }

    private Calls() {}

    static void forEach(Item item, Visitor visitor) {
        Expression body = bodyOf(item);
        if (body != null) {
            forEach(body, visitor);
        }
    }

    /** The goals of an item; null for a fact, and for a directive that has none. */
    static @Nullable Expression bodyOf(Item item) {
        return switch (item.type()) {
            case CLAUSE -> ((Item.Clause) item).isFact() ? null : ((Item.Clause) item).body();
            case OPERATOR_CLAUSE -> ((Item.OperatorClause) item).body();
            case TEST -> ((Item.Test) item).goal();
            case DEFAULT -> ((Item.Default) item).query();
            case INCLUDE, FACTS, PARAM -> null;
        };
    }

    private static void forEach(Expression expression, Visitor visitor) {
        if (expression instanceof Literal call) {
            visitor.visit(call, false);
        } else if (expression instanceof Expression.Apply apply) {
            visitor.visit(apply.operator(), true);
        }
        for (Expression child : expression.children()) {
            forEach(child, visitor);
        }
    }
}
