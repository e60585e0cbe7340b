package dev.modus.internal.backend;

import dev.modus.build.BuildRequest;
import dev.modus.build.ContextSource;
import dev.modus.plan.Base;
import dev.modus.plan.From;
import dev.modus.plan.NamedContext;
import dev.modus.plan.Plan;
import dev.modus.plan.Platform;
import dev.modus.plan.Step;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** Collects the materials of one build, from any thread. It keeps none unless the request asks for provenance. */
public final class Materials {
    private record Key(Base source, @Nullable Platform platform) {}

    private final BuildRequest request;
    private final Map<Key, Material> used = new ConcurrentHashMap<>();

    public Materials(BuildRequest request) {
        this.request = request;
    }

    public void add(Material material) {
        if (request.provenance() != null) {
            used.put(new Key(material.source(), material.platform()), material);
        }
    }

    /** Returns the materials of a target that was built. */
    public List<Material> of(Target target) {
        if (request.provenance() == null) {
            return List.of();
        }
        Set<Material> materials = new LinkedHashSet<>();
        for (Step step : Plan.stepsBehind(List.of(target.image().step()))) {
            Base source = sourceOf(step, request);
            if (source != null) {
                Platform platform =
                        source instanceof From ? Objects.requireNonNullElse(step.platform(), target.platform()) : null;
                materials.add(Objects.requireNonNull(used.get(new Key(source, platform)), "no digest for " + source));
            }
        }
        return List.copyOf(materials);
    }

    /** Returns the {@link Material#source} of a step. It is null for a step that takes nothing from outside. */
    public static @Nullable Base sourceOf(Step step, BuildRequest request) {
        if (!(step.action() instanceof Base base)) {
            return null;
        }
        return switch (base.kind()) {
            case FROM -> image(((From) base).reference());
            case DOWNLOAD, GIT -> base;
            case NAMED_CONTEXT ->
                request.contexts().get(((NamedContext) base).name()) instanceof ContextSource.ImageName named
                        ? image(named.reference())
                        : null;
            case FOLDER -> null;
        };
    }

    private static @Nullable From image(String reference) {
        From from = new From(reference);
        return from.isScratch() ? null : from;
    }
}
