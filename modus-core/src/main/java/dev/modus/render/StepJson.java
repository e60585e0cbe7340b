package dev.modus.render;

import com.fasterxml.jackson.core.JsonGenerator;
import dev.modus.internal.step.StepDescription;
import dev.modus.internal.step.StepField;
import dev.modus.internal.step.StepSink;
import dev.modus.plan.Mount;
import dev.modus.plan.Step;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** One step as a JSON object. */
final class StepJson implements StepSink {
    private interface Writing {
        void run() throws IOException;
    }

    private final JsonGenerator json;
    private final StepIds ids;
    private final @Nullable Step parent;

    private StepJson(JsonGenerator json, StepIds ids, @Nullable Step parent) {
        this.json = json;
        this.ids = ids;
        this.parent = parent;
    }

    /** Writes a step. A merge's part and a cache probe have no id. */
    static void write(Step step, @Nullable String id, StepIds ids, JsonGenerator json) throws IOException {
        json.writeStartObject();
        if (id != null) {
            json.writeStringField("id", id);
        }
        try {
            StepDescription.describe(step, new StepJson(json, ids, step.parent()));
        } catch (UncheckedIOException e) {
            throw e.getCause();
        }
        json.writeEndObject();
    }

    @Override
    public void call(String name, List<String> args) {
        unchecked(() -> {
            head(name);
            if (!args.isEmpty()) {
                JsonOutput.strings(json, "args", args);
            }
        });
    }

    @Override
    public void callWithLists(String name, List<List<String>> lists, List<String> rest) {
        unchecked(() -> {
            head(name);
            json.writeArrayFieldStart("args");
            for (List<String> list : lists) {
                JsonOutput.strings(json, list);
            }
            for (String arg : rest) {
                json.writeString(arg);
            }
            json.writeEndArray();
        });
    }

    @Override
    public void source(Step image) {
        unchecked(() -> json.writeStringField("source", ids.of(image)));
    }

    @Override
    public void flag(StepField field) {
        unchecked(() -> json.writeBooleanField(field.key(), true));
    }

    @Override
    public void text(StepField field, String value) {
        unchecked(() -> json.writeStringField(field.key(), value));
    }

    @Override
    public void texts(StepField field, List<String> values) {
        unchecked(() -> JsonOutput.strings(json, field.key(), values));
    }

    @Override
    public void entries(StepField field, Map<String, String> entries) {
        unchecked(() -> {
            json.writeFieldName(field.key());
            object(entries);
        });
    }

    @Override
    public void rows(StepField field, List<Map<String, String>> rows) {
        unchecked(() -> {
            json.writeArrayFieldStart(field.key());
            for (Map<String, String> row : rows) {
                object(row);
            }
            json.writeEndArray();
        });
    }

    @Override
    public void mounts(List<Mount> mounts) {
        unchecked(() -> {
            json.writeArrayFieldStart(StepField.MOUNTS.key());
            for (Mount mount : mounts) {
                mount(mount);
            }
            json.writeEndArray();
        });
    }

    private void mount(Mount mount) throws IOException {
        json.writeStartObject();
        json.writeStringField("type", mount.kind().name().toLowerCase(Locale.ROOT));
        if (mount.image() != null) {
            json.writeStringField("from", ids.of(mount.image()));
        }
        if (!mount.source().isEmpty()) {
            json.writeStringField("source", mount.source());
        }
        if (!mount.target().isEmpty()) {
            json.writeStringField("target", mount.target());
        }
        if (mount.options() != null) {
            JsonOutput.strings(json, "options", mount.options().words());
        }
        json.writeEndObject();
    }

    @Override
    public void steps(StepField field, List<Step> steps) {
        unchecked(() -> {
            json.writeArrayFieldStart(field.key());
            for (Step step : steps) {
                write(step, null, ids, json);
            }
            json.writeEndArray();
        });
    }

    private void head(String name) throws IOException {
        json.writeStringField("op", name);
        if (parent != null) {
            json.writeStringField("parent", ids.of(parent));
        }
    }

    private void object(Map<String, String> entries) throws IOException {
        json.writeStartObject();
        for (Map.Entry<String, String> entry : entries.entrySet()) {
            json.writeStringField(entry.getKey(), entry.getValue());
        }
        json.writeEndObject();
    }

    private static void unchecked(Writing writing) {
        try {
            writing.run();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
