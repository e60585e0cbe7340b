package dev.modus;

import dev.modus.internal.lang.syntax.Expression;
import dev.modus.internal.lang.syntax.Item;
import dev.modus.internal.lang.syntax.Printer;
import dev.modus.source.Span;
import java.util.List;

/** A fact, a rule, or a clause of an operator that the program defines. */
public final class Clause {
    private final Item item;
    private final Expression.Literal head;
    private final Expression body;

    Clause(Item item) {
        this.item = item;
        this.head = item instanceof Item.Clause clause ? clause.head() : ((Item.OperatorClause) item).head();
        this.body = item instanceof Item.Clause clause ? clause.body() : ((Item.OperatorClause) item).body();
    }

    /** The name of the predicate or the operator that it defines. */
    public String name() {
        return head.name();
    }

    /** The head's arguments as a Modusfile writes them: a variable's name, or a string in its quotes. */
    public List<String> args() {
        return head.terms().stream().map(Printer.CANONICAL::print).toList();
    }

    /** The body as a Modusfile writes it; empty for a fact. */
    public String body() {
        return Printer.CANONICAL.print(body);
    }

    public boolean definesOperator() {
        return item instanceof Item.OperatorClause;
    }

    /** Returns the place where the clause is written, or the row of data that it came from. */
    public Span span() {
        return item.span();
    }

    /** Returns the clause on one line, in a form that can be loaded again. */
    @Override
    public String toString() {
        return Printer.CANONICAL.print(item);
    }
}
