package dev.modus;

import dev.modus.internal.util.Text;
import java.lang.reflect.Constructor;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.RecordComponent;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;

/** Makes a record from an answer's bindings. */
final class RecordMapper<R extends Record> implements Function<Map<String, String>, R> {
    private record Field(String variable, Class<?> type, Function<String, Object> parser) {}

    private final Constructor<R> constructor;
    private final List<Field> fields = new ArrayList<>();

    RecordMapper(Class<R> type, List<String> variables) {
        for (RecordComponent component : type.getRecordComponents()) {
            fields.add(
                    new Field(variableFor(component, variables), component.getType(), parserFor(component.getType())));
        }
        try {
            constructor =
                    type.getDeclaredConstructor(fields.stream().map(Field::type).toArray(Class<?>[]::new));
            constructor.setAccessible(true);
        } catch (NoSuchMethodException e) {
            throw new IllegalArgumentException(type.getName() + " has no canonical constructor", e);
        }
    }

    @Override
    public R apply(Map<String, String> answer) {
        try {
            return constructor.newInstance(
                    fields.stream().map(field -> convert(field, answer)).toArray());
        } catch (ReflectiveOperationException e) {
            Throwable cause = e instanceof InvocationTargetException thrown ? thrown.getTargetException() : e;
            throw new IllegalArgumentException(
                    "cannot make a " + constructor.getName() + " of " + answer + ": " + cause, cause);
        }
    }

    private static Object convert(Field field, Map<String, String> answer) {
        String text = Objects.requireNonNull(answer.get(field.variable));
        try {
            return field.parser.apply(text);
        } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException(
                    field.variable + " is " + Text.quote(text) + ", which is no " + field.type.getSimpleName(), e);
        }
    }

    private static String variableFor(RecordComponent component, List<String> variables) {
        List<String> matching = variables.contains(component.getName())
                ? List.of(component.getName())
                : variables.stream()
                        .filter(name -> bare(name).equalsIgnoreCase(bare(component.getName())))
                        .toList();
        if (matching.size() != 1) {
            throw new IllegalArgumentException(
                    "the component " + component.getName() + " must match one of the query's variables " + variables);
        }
        return matching.get(0);
    }

    private static String bare(String name) {
        return name.replace("_", "").replace("-", "");
    }

    private static Function<String, Object> parserFor(Class<?> type) {
        if (type.isEnum()) {
            return text -> oneOf(text, type.getEnumConstants());
        }
        return switch (type.getName()) {
            case "java.lang.String" -> text -> text;
            case "int", "java.lang.Integer" -> Integer::valueOf;
            case "long", "java.lang.Long" -> Long::valueOf;
            case "double", "java.lang.Double" -> Double::valueOf;
            case "boolean", "java.lang.Boolean" -> text -> oneOf(text, new Boolean[] {true, false});
            case "java.math.BigInteger" -> BigInteger::new;
            case "java.math.BigDecimal" -> BigDecimal::new;
            case "java.nio.file.Path" -> Path::of;
            default -> throw new IllegalArgumentException("a component cannot have the type " + type.getName());
        };
    }

    /** The closest spelling wins, since {@code V1_11} and {@code V11_1} are alike once their separators are gone. */
    private static Object oneOf(String text, Object[] values) {
        return first(values, text::equals)
                .or(() -> first(values, text.replace('-', '_')::equalsIgnoreCase))
                .or(() -> first(values, name -> bare(name).equalsIgnoreCase(bare(text))))
                .orElseThrow(IllegalArgumentException::new);
    }

    private static Optional<Object> first(Object[] values, Predicate<String> isName) {
        return Arrays.stream(values)
                .filter(value -> isName.test(JavaValues.text(value)))
                .findFirst();
    }
}
