package dev.modus.render;

import dev.modus.internal.util.Text;
import dev.modus.plan.Caching;
import dev.modus.plan.Copy;
import dev.modus.plan.Merge;
import dev.modus.plan.Run;
import dev.modus.plan.Sandbox;
import dev.modus.plan.Step;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A step with all that applies to it, in the Modusfile's own notation. */
final class StepText {
    private final StringBuilder text = new StringBuilder();

    private StepText() {}

    /** For a merge, just {@code merge}: its parts are for the caller to lay out. */
    static String of(Step step, StepIds ids) {
        StepText described = new StepText();
        if (step.action() instanceof Merge) {
            return "merge";
        } else if (step.action() instanceof Copy copy) {
            described.copy(copy, ids);
        } else if (step.action() instanceof Run run) {
            described.run(run);
        } else {
            return step.toString();
        }
        described.caching(step.caching());
        return described.text.toString();
    }

    private void copy(Copy copy, StepIds ids) {
        text.append(copy.image() == null ? "" : ids.of(copy.image()) + "::");
        text.append(Text.literal("copy", List.of(copy.source(), copy.destination())));
        optional("chown", copy.owner());
        optional("chmod", copy.mode() == null ? null : Integer.toOctalString(copy.mode()));
    }

    private void run(Run run) {
        Sandbox sandbox = run.sandbox();
        text.append(run);
        optional("in_workdir", run.workdir());
        run.env().forEach((name, value) -> operator("in_env", name, value));
        optional("in_user", sandbox.user());
        sandbox.caches().forEach(path -> operator("with_cache", path));
        sandbox.secrets().forEach(secret -> operator("with_secret", secret.id(), secret.path()));
        text.append(sandbox.ssh() ? "::with_ssh" : "").append(sandbox.offline() ? "::without_network" : "");
    }

    private void caching(Caching caching) {
        text.append(caching.disabled() ? "::no_cache" : "");
        caching.keys().forEach(key -> operator("cache_key", key));
        caching.probes().forEach(probe -> operator("cache_key_from", ((Run) probe.action()).command()));
    }

    private void optional(String name, @Nullable String argument) {
        if (argument != null) {
            operator(name, argument);
        }
    }

    private void operator(String name, String... args) {
        text.append("::").append(Text.literal(name, List.of(args)));
    }
}
