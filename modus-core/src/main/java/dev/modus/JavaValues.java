package dev.modus;

import dev.modus.internal.lang.load.Definitions;
import dev.modus.internal.lang.syntax.Item;
import dev.modus.internal.lang.syntax.Names;
import dev.modus.internal.util.Text;
import dev.modus.source.Source;
import dev.modus.source.Span;
import java.lang.reflect.Method;
import java.lang.reflect.RecordComponent;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Converts Java values to strings, which are the only values in a Modusfile. */
final class JavaValues {
    private JavaValues() {}

    static String text(@Nullable Object value) {
        if (value instanceof BigDecimal decimal) {
            return decimal.toPlainString();
        } else if (value instanceof Enum<?> constant) {
            return constant.name();
        } else if (value instanceof CharSequence
                || value instanceof Number
                || value instanceof Boolean
                || value instanceof Character
                || value instanceof Path) {
            return value.toString();
        }
        throw new IllegalArgumentException(
                (value == null ? "null" : "a " + value.getClass().getName())
                        + " cannot be a value; pass a string, a number, a boolean, an enum constant or a path");
    }

    /** Makes facts from rows. They are in no file, so each gets a line of generated source for messages to show. */
    static Definitions facts(String predicate, Iterable<?> rows) {
        requireName(predicate);
        List<List<String>> values = new ArrayList<>();
        rows.forEach(row -> values.add(row(row)));
        Source source = new Source(
                "<" + predicate + " from Java>",
                values.stream().map(row -> Text.literal(predicate, row) + ".").collect(Collectors.joining("\n")));
        List<Item> facts = new ArrayList<>();
        for (List<String> row : values) {
            facts.add(Definitions.fact(predicate, row, source.line(facts.size() + 1)));
        }
        Span start = source.span(0, 0);
        return new Definitions(
                facts,
                facts.isEmpty()
                        ? List.of(new Definitions.Declaration(predicate, Definitions.Declaration.ANY_ARITY, start))
                        : List.of(),
                List.of());
    }

    static void requireName(String name) {
        if (!Names.isValid(name)) {
            throw new IllegalArgumentException(Text.quote(name) + " cannot name a predicate");
        }
    }

    /** The values of a record's components, of a collection, or of one value. */
    static List<String> row(@Nullable Object row) {
        if (row instanceof Collection<?> values) {
            return values.stream().map(JavaValues::text).toList();
        } else if (!(row instanceof Record)) {
            return List.of(text(row));
        }
        List<String> values = new ArrayList<>();
        for (RecordComponent component : row.getClass().getRecordComponents()) {
            try {
                Method accessor = component.getAccessor();
                accessor.setAccessible(true);
                values.add(text(accessor.invoke(row)));
            } catch (ReflectiveOperationException e) {
                throw new IllegalArgumentException(
                        "cannot read " + component + " of " + row.getClass().getName(), e);
            }
        }
        return values;
    }
}
