package dev.modus.internal.lang.load;

import dev.modus.internal.lang.syntax.Expression;
import dev.modus.internal.lang.syntax.Item;
import dev.modus.internal.lang.syntax.Term;
import dev.modus.source.Span;
import java.util.ArrayList;
import java.util.List;

/**
 * The contents of a program's files, with each directive replaced by what it includes or loads.
 *
 * @param items clauses, operator clauses, tests, defaults and parameters, in written order. The facts that give a
 *     parameter its values follow it, and have its span.
 * @param declared predicates that exist even if their data gave no fact
 * @param files the paths that were read
 */
public record Definitions(List<Item> items, List<Declaration> declared, List<String> files) {
    /** A predicate defined by data. */
    public record Declaration(String name, int arity, Span span) {
        /**
         * This arity marks the predicate of a JSON or YAML document, whose facts are as long as the paths to its
         * values.
         */
        public static final int ANY_ARITY = -1;
    }

    public Definitions {
        items = List.copyOf(items);
        declared = List.copyOf(declared);
        files = List.copyOf(files);
    }

    /** The fact with these values, as if it were written at the given place. */
    public static Item.Clause fact(String predicate, List<String> values, Span span) {
        Term[] terms = new Term[values.size()];
        for (int i = 0; i < terms.length; i++) {
            terms[i] = new Term.Constant(values.get(i), span);
        }
        return Item.Clause.fact(new Expression.Literal(predicate, List.of(terms), span), span);
    }

    /** These definitions, followed by more. */
    public Definitions plus(Definitions more) {
        List<Item> allItems = new ArrayList<>(items);
        allItems.addAll(more.items);
        List<Declaration> allDeclared = new ArrayList<>(declared);
        allDeclared.addAll(more.declared);
        return new Definitions(allItems, allDeclared, files);
    }

    /** These definitions, with the facts of a parameter replaced. */
    public Definitions withValues(Item.Param parameter, List<String> values) {
        List<Item> changed = new ArrayList<>(items);
        changed.removeIf(item -> item instanceof Item.Clause && item.span().equals(parameter.span()));
        changed.addAll(
                changed.indexOf(parameter) + 1,
                values.stream()
                        .map(value -> fact(parameter.name(), List.of(value), parameter.span()))
                        .toList());
        return new Definitions(changed, declared, files);
    }

    /** The parameters that have no value. */
    public List<Item.Param> unsetParameters() {
        List<Item.Param> unset = new ArrayList<>();
        for (int i = 0; i < items.size(); i++) {
            if (items.get(i) instanceof Item.Param parameter
                    && (i + 1 == items.size() || !items.get(i + 1).span().equals(parameter.span()))) {
                unset.add(parameter);
            }
        }
        return unset;
    }

    /** The items of one type. */
    public <T extends Item> List<T> all(Class<T> type) {
        List<T> found = new ArrayList<>();
        for (Item item : items) {
            if (type.isInstance(item)) {
                found.add(type.cast(item));
            }
        }
        return found;
    }
}
