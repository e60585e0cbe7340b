package dev.modus.internal.backend.buildkit.gateway;

import dev.modus.internal.backend.buildkit.llb.LlbFeature;
import dev.modus.internal.step.IgnoredOptions;
import dev.modus.plan.Mount;
import dev.modus.plan.Plan;
import dev.modus.plan.Run;
import dev.modus.source.Diagnostic;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** The capabilities that an engine reports. We never go by its version, which Docker often omits or makes up. */
public record Capabilities(Set<String> ids) {
    /** Whether a solve can build at once. This came in BuildKit 0.8, the oldest version that we support. */
    public boolean evaluates() {
        return ids.contains("gateway.solve.evaluate");
    }

    /**
     * Whether the engine removes mount points with their parents. BuildKit has done so since 0.11 but does not list
     * that, so we also test for another feature of that version.
     */
    public boolean removesMountStubs() {
        return ids.contains("exec.meta.removemountstubs.recursive") || ids.contains("exporter.sourcedateepoch");
    }

    public Set<LlbFeature> features() {
        Set<LlbFeature> features = EnumSet.allOf(LlbFeature.class);
        features.removeIf(feature -> !ids.contains(feature.capability()));
        return features;
    }

    /** Whether an exporter that writes manifests can annotate them. */
    public boolean annotates() {
        return ids.contains("exporter.image.annotations");
    }

    /** Whether a container that is made through the gateway can have more entries in {@code /etc/hosts}. */
    public boolean givesContainersHosts() {
        return ids.contains("gateway.exec.extrahosts");
    }

    /** Warns of each step that this engine does otherwise than it is written. */
    public List<Diagnostic> warnings(Plan plan) {
        return Stream.concat(mountWarnings(plan).stream(), linkWarning(plan).stream())
                .toList();
    }

    private Optional<Diagnostic> linkWarning(Plan plan) {
        return ids.contains(LlbFeature.LINKED_LAYERS.capability()) ? Optional.empty() : IgnoredOptions.unlinked(plan);
    }

    /** A warning for each step of a plan whose layer may keep a mount point, because the engine cannot remove it. */
    private List<Diagnostic> mountWarnings(Plan plan) {
        return plan.steps().stream()
                .filter(step -> !removesMountStubs() && step.runs().stream().anyMatch(Capabilities::mountsInImage))
                .map(step -> Diagnostic.warning(
                                step.span(),
                                "this engine leaves the directories that it makes for a cache, a secret or another mount in the layer, owned by root")
                        .withHelp("make them in an earlier step, or use Docker 24 or later, or --backend docker"))
                .toList();
    }

    private static boolean mountsInImage(Run run) {
        return run.sandbox().mounts().stream()
                .anyMatch(mount -> mount.kind() != Mount.Kind.SECRET_ENV
                        && (mount.kind() != Mount.Kind.SSH || mount.options() != null));
    }

    /** Rewriting timestamps has no capability id, so we test for another feature of BuildKit 0.13. */
    public boolean rewritesTimestamps() {
        return ids.contains("exporter.multiple");
    }
}
