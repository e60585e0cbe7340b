package dev.modus.internal.backend;

import dev.modus.plan.Platform;
import dev.modus.plan.Step;
import java.lang.reflect.RecordComponent;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

/** Makes copies of an action that each differ from it in one component, by reflection, so that none is forgotten. */
final class ActionVariants {
    /** A changed value, and the path of the component that changed. */
    record Variant(String component, Object value) {}

    private final Step otherStep;

    /** {@code otherStep} takes the place of any step that an action refers to. */
    ActionVariants(Step otherStep) {
        this.otherStep = otherStep;
    }

    List<Variant> of(Record original) throws ReflectiveOperationException {
        RecordComponent[] components = original.getClass().getRecordComponents();
        Class<?>[] types =
                Arrays.stream(components).map(RecordComponent::getType).toArray(Class<?>[]::new);
        Object[] values = new Object[components.length];
        for (int i = 0; i < values.length; i++) {
            values[i] = components[i].getAccessor().invoke(original);
        }
        List<Variant> variants = new ArrayList<>();
        for (int i = 0; i < values.length; i++) {
            String name = original.getClass().getSimpleName() + "." + components[i].getName();
            for (Variant inner : change(name, values[i])) {
                Object[] changed = values.clone();
                changed[i] = inner.value();
                variants.add(new Variant(
                        inner.component(),
                        original.getClass().getDeclaredConstructor(types).newInstance(changed)));
            }
        }
        return variants;
    }

    private List<Variant> change(String name, Object value) throws ReflectiveOperationException {
        if (value instanceof Platform) {
            return List.of(new Variant(name, Platform.parse("linux/s390x")));
        } else if (value instanceof Record inner) {
            return of(inner);
        }
        if (value instanceof List<?> items && !items.isEmpty()) {
            List<Variant> variants = new ArrayList<>();
            for (Variant first : change(name, items.get(0))) {
                List<Object> changed = new ArrayList<>(items);
                changed.set(0, first.value());
                variants.add(new Variant(first.component(), changed));
            }
            return variants;
        }
        return List.of(new Variant(name, other(name, value)));
    }

    private Object other(String name, Object value) {
        if (value instanceof String text) {
            return text + "1";
        } else if (value instanceof Boolean flag) {
            return !flag;
        } else if (value instanceof Integer number) {
            return number + 1;
        } else if (value instanceof Long number) {
            return number + 1;
        } else if (value instanceof Step) {
            return otherStep;
        } else if (value instanceof Enum<?> constant) {
            return Stream.of(constant.getDeclaringClass().getEnumConstants())
                    .filter(each -> !each.equals(constant))
                    .findFirst()
                    .orElseThrow();
        } else if (value instanceof Map<?, ?>) {
            return new TreeMap<>(Map.of("OTHER", "value"));
        }
        throw new AssertionError("the sample must give " + name + " a value that can be changed, not " + value);
    }
}
