package dev.modus.builders;

import dev.modus.build.BuildRequest;
import dev.modus.build.CacheLocation;
import dev.modus.internal.backend.Backend;
import dev.modus.internal.backend.Feature;
import dev.modus.internal.util.Text;
import dev.modus.plan.Layer;
import dev.modus.plan.Plan;
import dev.modus.plan.Run;
import dev.modus.plan.Sandbox;
import dev.modus.plan.Step;
import dev.modus.source.Diagnostic;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Checks that a request has the inputs and the backend features that its steps need. Each missing one is reported once.
 */
final class RequestCheck {
    private final BuildRequest request;
    private final Backend backend;
    private final List<Diagnostic> findings = new ArrayList<>();
    private final Set<Feature> had = EnumSet.noneOf(Feature.class);
    private final Set<Feature> lacked = EnumSet.noneOf(Feature.class);
    private final Set<String> missing = new HashSet<>();

    private RequestCheck(BuildRequest request, Backend backend) {
        this.request = request;
        this.backend = backend;
    }

    /** Returns errors for what the build needs and lacks, and warnings for what it can do without. */
    static List<Diagnostic> findings(BuildRequest request, Backend backend) {
        RequestCheck check = new RequestCheck(request, backend);
        request.plans().forEach(check::plan);
        check.options();
        return check.findings;
    }

    private void plan(Plan plan) {
        if (!plan.images().isEmpty()
                && !plan.platform().toString().equals(backend.platform().toString())) {
            need(Feature.FOREIGN_PLATFORM, null);
        }
        for (Step step : plan.steps()) {
            step.parts().forEach(this::part);
            for (Step probe : step.caching().probes()) {
                if (need(Feature.CACHE_PROBES, probe)) {
                    part(probe);
                }
            }
        }
    }

    private void part(Step step) {
        Layer layer = (Layer) step.action();
        Feature needed = switch (layer.kind()) {
            case RUN -> Feature.RUN;
            case COPY, MERGE -> null;
        };
        if (needed != null && need(needed, step) && layer instanceof Run run) {
            sandbox(step, run.sandbox());
        }
    }

    private void sandbox(Step step, Sandbox sandbox) {
        if (!sandbox.caches().isEmpty()) {
            need(Feature.CACHE_MOUNTS, step);
        }
        for (Sandbox.Secret secret : sandbox.secrets()) {
            if (need(Feature.SECRETS, step) && !request.secrets().containsKey(secret.id())) {
                notGiven(
                        step,
                        "the secret " + Text.quote(secret.id()),
                        "pass --secret id=" + secret.id() + ",src=FILE or --secret id=" + secret.id() + ",env=NAME");
            }
        }
        if (sandbox.ssh() && need(Feature.SSH, step) && request.sshAgent() == null) {
            notGiven(step, "an SSH agent", "start ssh-agent, add a key, and pass --ssh default");
        }
    }

    private void options() {
        if (request.network() == BuildRequest.Network.HOST) {
            need(Feature.HOST_NETWORK, null);
        }
        if (!request.extraHosts().isEmpty()) {
            need(Feature.EXTRA_HOSTS, null);
        }
        if (request.sourceDateEpoch() != null) {
            backend.lacks(Feature.REPRODUCIBLE)
                    .ifPresent(lack -> findings.add(Diagnostic.warning(
                                    null,
                                    "despite " + Feature.REPRODUCIBLE + ", this builder makes no reproducible images: "
                                            + lack.reason())
                            .withHelp(lack.help())));
        }
        for (CacheLocation cache : request.cacheFrom()) {
            boolean local = cache.type() == CacheLocation.Type.LOCAL;
            need(local ? Feature.CACHE_IMPORT_LOCAL : Feature.CACHE_IMPORT_REGISTRY, null);
        }
        for (CacheLocation cache : request.cacheTo()) {
            Feature export = switch (cache.type()) {
                case INLINE -> Feature.CACHE_EXPORT_INLINE;
                case REGISTRY -> Feature.CACHE_EXPORT_REGISTRY;
                case LOCAL -> Feature.CACHE_EXPORT_LOCAL;
            };
            need(export, null);
        }
    }

    /** Reports the feature if the backend lacks it, and returns whether the backend has it. */
    private boolean need(Feature feature, @Nullable Step step) {
        if (!had.contains(feature) && !lacked.contains(feature)) {
            Backend.Lack lack = backend.lacks(feature).orElse(null);
            (lack == null ? had : lacked).add(feature);
            if (lack != null) {
                String subject = step != null && feature == Feature.RUN ? step.toString() : feature.toString();
                findings.add(Diagnostic.error(
                                step == null ? null : step.span(),
                                "this builder cannot do " + subject + ": " + lack.reason())
                        .withHelp(lack.help()));
            }
        }
        return had.contains(feature);
    }

    private void notGiven(Step step, String what, String help) {
        if (missing.add(what)) {
            findings.add(Diagnostic.error(step.span(), "this step needs " + what + ", which was not given")
                    .withHelp(help));
        }
    }
}
