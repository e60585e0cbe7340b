package dev.modus.internal.step;

import dev.modus.internal.util.Text;
import dev.modus.plan.Action;
import dev.modus.plan.Mount;
import dev.modus.plan.Run;
import dev.modus.plan.Step;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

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
     * The step on one line. For a merge this is just {@code merge}, and the caller lays out its parts.
     *
     * @param names gives the name of an image that the action reads
     */
    public static String of(Step step, Function<Step, String> names) {
        return StepDescription.describe(step, new StepNotation(names, Set.of()))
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
    public void callWithLists(String name, List<List<String>> lists, List<String> rest) {
        text.append(call(
                name,
                Stream.concat(lists.stream().map(Text::list), rest.stream().map(Text::quote))));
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
    public void mounts(List<Mount> mounts) {
        for (Mount mount : mounts) {
            List<String> args = new ArrayList<>();
            Stream.of(mount.source(), mount.target())
                    .filter(arg -> !arg.isEmpty())
                    .forEach(arg -> args.add(Text.quote(arg)));
            if (mount.image() != null) {
                args.add(0, names.apply(mount.image()));
            }
            if (mount.options() != null) {
                args.add(Text.list(mount.options().words()));
            }
            text.append("::").append(call(mount.kind().operator(), args.stream()));
        }
    }

    private static String call(String name, Stream<String> args) {
        return args.collect(Collectors.joining(", ", name + "(", ")"));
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
