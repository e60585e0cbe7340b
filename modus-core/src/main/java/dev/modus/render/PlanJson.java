package dev.modus.render;

import static dev.modus.render.JsonOutput.strings;

import com.fasterxml.jackson.core.JsonGenerator;
import dev.modus.plan.Action;
import dev.modus.plan.Caching;
import dev.modus.plan.Copy;
import dev.modus.plan.From;
import dev.modus.plan.Image;
import dev.modus.plan.Merge;
import dev.modus.plan.Plan;
import dev.modus.plan.Run;
import dev.modus.plan.Sandbox;
import dev.modus.plan.Setting;
import dev.modus.plan.Step;
import java.io.IOException;
import java.io.Writer;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The plan as JSON. A key that would hold its default is left out. */
public final class PlanJson {
    private static final int VERSION = 1;

    private final JsonGenerator json;
    private final StepIds ids;

    private PlanJson(JsonGenerator json, StepIds ids) {
        this.json = json;
        this.ids = ids;
    }

    public static void write(Plan plan, Writer out) throws IOException {
        JsonOutput.write(out, 2, json -> new PlanJson(json, new StepIds(plan)).plan(plan));
    }

    private void plan(Plan plan) throws IOException {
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
        steps("steps", plan.steps(), true);
        json.writeEndObject();
    }

    private void steps(String field, List<Step> steps, boolean withIds) throws IOException {
        json.writeArrayFieldStart(field);
        for (Step step : steps) {
            json.writeStartObject();
            optional("id", withIds ? ids.of(step) : null);
            action(step.action(), step.parent());
            json.writeEndObject();
        }
        json.writeEndArray();
    }

    private void action(Action action, @Nullable Step parent) throws IOException {
        if (action instanceof From from) {
            head("from", parent);
            strings(json, "args", List.of(from.reference()));
        } else if (action instanceof Run run) {
            head("run", parent);
            run(run);
        } else if (action instanceof Copy copy) {
            head("copy", parent);
            copy(copy);
        } else if (action instanceof Merge merge) {
            head("merge", parent);
            steps("steps", merge.parts(), false);
        } else if (action instanceof Setting setting) {
            head(setting.kind().operator(), parent);
            setting(setting);
        }
    }

    private void head(String op, @Nullable Step parent) throws IOException {
        json.writeStringField("op", op);
        optional("parent", parent == null ? null : ids.of(parent));
    }

    private void run(Run run) throws IOException {
        strings(json, "args", List.of(run.command()));
        optional("workdir", run.workdir());
        if (!run.env().isEmpty()) {
            json.writeObjectFieldStart("env");
            for (Map.Entry<String, String> variable : run.env().entrySet()) {
                json.writeStringField(variable.getKey(), variable.getValue());
            }
            json.writeEndObject();
        }
        sandbox(run.sandbox());
        caching(run.caching());
    }

    private void copy(Copy copy) throws IOException {
        strings(json, "args", List.of(copy.source(), copy.destination()));
        optional("source", copy.image() == null ? null : ids.of(copy.image()));
        optional("chown", copy.owner());
        optional("chmod", copy.mode() == null ? null : Integer.toOctalString(copy.mode()));
        caching(copy.caching());
    }

    private void setting(Setting setting) throws IOException {
        if (!setting.kind().takesList()) {
            strings(json, "args", setting.values());
            return;
        }
        json.writeArrayFieldStart("args");
        strings(json, setting.values());
        if (!setting.options().isEmpty()) {
            strings(json, setting.options());
        }
        json.writeEndArray();
    }

    private void sandbox(Sandbox sandbox) throws IOException {
        optional("user", sandbox.user());
        if (!sandbox.caches().isEmpty()) {
            strings(json, "caches", sandbox.caches());
        }
        if (!sandbox.secrets().isEmpty()) {
            json.writeArrayFieldStart("secrets");
            for (Sandbox.Secret secret : sandbox.secrets()) {
                json.writeStartObject();
                json.writeStringField("id", secret.id());
                json.writeStringField("path", secret.path());
                json.writeEndObject();
            }
            json.writeEndArray();
        }
        flag("ssh", sandbox.ssh());
        flag("without_network", sandbox.offline());
    }

    private void caching(Caching caching) throws IOException {
        flag("no_cache", caching.disabled());
        if (!caching.keys().isEmpty()) {
            strings(json, "cache_keys", caching.keys());
        }
        if (!caching.probes().isEmpty()) {
            steps("cache_keys_from", caching.probes(), false);
        }
    }

    private void optional(String field, @Nullable String value) throws IOException {
        if (value != null) {
            json.writeStringField(field, value);
        }
    }

    private void flag(String field, boolean set) throws IOException {
        if (set) {
            json.writeBooleanField(field, true);
        }
    }
}
