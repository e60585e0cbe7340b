package dev.modus.render;

import static dev.modus.render.JsonOutput.strings;

import com.fasterxml.jackson.core.JsonGenerator;
import dev.modus.plan.Image;
import dev.modus.plan.Plan;
import dev.modus.plan.Step;
import java.io.IOException;
import java.io.Writer;

/** The plan as JSON. A key that would hold its default is left out. */
public final class PlanJson {
    private static final int VERSION = 1;

    private PlanJson() {}

    public static void write(Plan plan, Writer out) throws IOException {
        JsonOutput.write(out, 2, json -> write(plan, json));
    }

    private static void write(Plan plan, JsonGenerator json) throws IOException {
        StepIds ids = new StepIds(plan);
        json.writeStartObject();
        json.writeNumberField("version", VERSION);
        json.writeStringField("platform", plan.platform().toString());
        json.writeArrayFieldStart("images");
        for (Image image : plan.images()) {
            json.writeStartObject();
            json.writeStringField("predicate", image.predicate());
            strings(json, "args", image.args());
            json.writeStringField("step", ids.of(image.step()));
            strings(json, "tags", image.tags());
            json.writeEndObject();
        }
        json.writeEndArray();
        json.writeArrayFieldStart("steps");
        for (Step step : plan.steps()) {
            StepJson.write(step, ids.of(step), ids, json);
        }
        json.writeEndArray();
        json.writeEndObject();
    }
}
