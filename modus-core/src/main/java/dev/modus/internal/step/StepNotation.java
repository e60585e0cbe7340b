package dev.modus.internal.step;

import dev.modus.internal.util.Text;
import dev.modus.plan.Action;
import dev.modus.plan.Run;
import dev.modus.plan.Step;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;

/** Writes an action with all that applies to it, as a Modusfile would: {@code run("make")::in_user("app")}. */
public final class StepNotation implements StepSink {
    private final StringBuilder text = new StringBuilder();
    private final Function<Step, String> names;
    private final Set<StepField> omitted;
    private int callEnd;

    private StepNotation(Function<Step, String> names, Set<StepField> omitted) {
        this.names = names;
        this.omitted = omitted;
    }

    /**
     * The action on one line. For a merge this is just {@code merge}, and the caller lays out its parts.
     *
     * @param names gives the name of an image that the action reads
     */
    public static String of(Action action, Function<Step, String> names) {
        return StepDescription.describe(action, new StepNotation(names, Set.of()))
                .text
                .toString();
    }

    /** Only the operators of an action, without the call and without the given fields. */
    public static String operatorsExcept(Set<StepField> omitted, Action action) {
        StepNotation notation = StepDescription.describe(action, new StepNotation(image -> "", omitted));
        return notation.text.substring(notation.callEnd);
    }

    @Override
    public void call(String name, List<String> args) {
        callEnd = text.append(Text.literal(name, args)).length();
    }

    @Override
    public void callWithLists(String name, List<List<String>> args) {
        text.append(name).append(args.stream().map(Text::list).collect(Collectors.joining(", ", "(", ")")));
        callEnd = text.length();
    }

    @Override
    public void source(Step image) {
        callEnd = text.insert(0, names.apply(image) + "::").length();
    }

    @Override
    public void flag(StepField field) {
        operator(field, List.of());
    }

    @Override
    public void text(StepField field, String value) {
        operator(field, List.of(value));
    }

    @Override
    public void texts(StepField field, List<String> values) {
        values.forEach(value -> text(field, value));
    }

    @Override
    public void entries(StepField field, Map<String, String> entries) {
        entries.forEach((key, value) -> operator(field, List.of(key, value)));
    }

    @Override
    public void rows(StepField field, List<Map<String, String>> rows) {
        rows.forEach(row -> operator(field, List.copyOf(row.values())));
    }

    @Override
    public void steps(StepField field, List<Step> steps) {
        if (field == StepField.PROBES) {
            steps.forEach(probe -> text(field, ((Run) probe.action()).command()));
        }
    }

    private void operator(StepField field, List<String> args) {
        if (!omitted.contains(field)) {
            text.append("::").append(Text.literal(field.operator(), args));
        }
    }
}
