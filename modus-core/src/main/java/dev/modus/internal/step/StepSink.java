package dev.modus.internal.step;

import dev.modus.plan.Mount;
import dev.modus.plan.Step;
import java.util.List;
import java.util.Map;

/**
 * Takes the components of an action from {@link StepDescription}, in a fixed order. The call comes first, and a field
 * that has its default value is left out.
 */
public interface StepSink {
    /** The predicate or operator and its arguments, such as {@code copy("a", "/b")}. */
    void call(String name, List<String> args);

    /** A call whose first arguments are lists, such as {@code set_cmd(["sh"])} or {@code copy(["a", "b"], "/c/")}. */
    void callWithLists(String name, List<List<String>> lists, List<String> rest);

    /** The image that the call reads, as in {@code builder::copy(...)}. */
    void source(Step image);

    void flag(StepField field);

    void text(StepField field, String value);

    /** A field with one text for each use of its operator. */
    void texts(StepField field, List<String> values);

    /** A field with one key and value for each use of its operator. */
    void entries(StepField field, Map<String, String> entries);

    /** A field with one row for each use of its operator. A row holds that use's arguments by name, in order. */
    void rows(StepField field, List<Map<String, String>> rows);

    /** The mounts of a run that no other field holds: all but the caches, secrets and agent that have no options. */
    void mounts(List<Mount> mounts);

    /** Steps that belong to this one and are not listed in the plan: a merge's parts, or cache probes. */
    void steps(StepField field, List<Step> steps);
}
