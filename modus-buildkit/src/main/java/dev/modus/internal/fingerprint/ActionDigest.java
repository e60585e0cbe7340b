package dev.modus.internal.fingerprint;

import dev.modus.internal.step.StepDescription;
import dev.modus.internal.step.StepField;
import dev.modus.internal.step.StepSink;
import dev.modus.plan.Mount;
import dev.modus.plan.Step;
import java.util.List;
import java.util.Map;

/** Hashes the description of a step. An image that the step reads counts only as being there, whichever it is. */
final class ActionDigest implements StepSink {
    private final Hasher hasher = new Hasher();

    private ActionDigest() {}

    static String of(Step step) {
        return StepDescription.describe(step, new ActionDigest()).hasher.hex();
    }

    @Override
    public void call(String name, List<String> args) {
        callWithLists(name, List.of(), args);
    }

    @Override
    public void callWithLists(String name, List<List<String>> lists, List<String> rest) {
        hasher.add(name).add(lists.size());
        for (List<String> list : lists) {
            hasher.add(list);
        }
        hasher.add(rest);
    }

    @Override
    public void source(Step image) {
        hasher.add("image");
    }

    @Override
    public void flag(StepField field) {
        hasher.add(field.key());
    }

    @Override
    public void text(StepField field, String value) {
        hasher.add(field.key()).add(value);
    }

    @Override
    public void texts(StepField field, List<String> values) {
        hasher.add(field.key()).add(values);
    }

    @Override
    public void entries(StepField field, Map<String, String> entries) {
        hasher.add(field.key()).add(entries);
    }

    @Override
    public void rows(StepField field, List<Map<String, String>> rows) {
        hasher.add(field.key()).add(rows.size());
        for (Map<String, String> row : rows) {
            hasher.add(row);
        }
    }

    @Override
    public void mounts(List<Mount> mounts) {
        hasher.add(StepField.MOUNTS.key()).add(mounts.size());
        for (Mount mount : mounts) {
            hasher.add(mount.kind().operator())
                    .add(mount.source())
                    .add(mount.target())
                    .add(mount.image() != null)
                    .add(mount.options() != null)
                    .add(mount.optionsOrDefaults().words());
        }
    }

    @Override
    public void steps(StepField field, List<Step> steps) {
        hasher.add(field.key()).add(steps.size());
        for (Step step : steps) {
            hasher.add(of(step));
        }
    }
}
