package dev.modus.internal.backend;

import dev.modus.build.BuildRequest;
import dev.modus.build.ContextSource;
import dev.modus.build.ProgressListener;
import dev.modus.internal.files.tree.FileTree;
import dev.modus.plan.Base;
import dev.modus.plan.Download;
import dev.modus.plan.From;
import dev.modus.plan.Git;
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

/**
 * Takes a builder's reports of what it found for each base, from any thread. It passes them on to the
 * {@link InputListener}, and keeps their digests if the request asks for provenance. The listener cannot keep those,
 * because the builders of a pool share it, and each may find another image under the same name.
 */
public final class UsedBases {
    private record Key(Base source, @Nullable Platform platform) {}

    private final BuildRequest request;
    private final InputListener listener;
    private final Map<Key, Material> used = new ConcurrentHashMap<>();

    public UsedBases(BuildRequest request, ProgressListener progress) {
        this.request = request;
        this.listener = InputListener.of(progress);
    }

    public void foundImage(Step base, FoundImage image) {
        listener.foundImage(base, image.wanted(), image.config());
        Base source = sourceOf(base);
        if (source != null && image.digest() != null) {
            add(new Material(source, image.wanted(), image.digest(), image.imageId()));
        }
    }

    /** Reports files that were opened on this machine. The origin of a checkout is its commit, and that of a download its digest. */
    public void foundFiles(Step base, FileTree files, String origin) {
        listener.foundFiles(base, files, origin);
        if (base.action() instanceof Download download) {
            add(Material.download(download, origin));
        } else if (base.action() instanceof Git git) {
            add(Material.checkout(git, origin));
        }
    }

    /** Keeps a material without telling the listener, as for files that only the engine has seen. */
    public void add(Material material) {
        if (request.provenance() != null) {
            used.put(new Key(material.source(), material.platform()), material);
        }
    }

    /** Returns the materials of a target that was built. */
    public List<Material> materialsOf(Target target) {
        if (request.provenance() == null) {
            return List.of();
        }
        Set<Material> materials = new LinkedHashSet<>();
        for (Step step : Plan.stepsBehind(List.of(target.image().step()))) {
            Base source = sourceOf(step);
            if (source != null) {
                Platform platform =
                        source instanceof From ? Objects.requireNonNullElse(step.platform(), target.platform()) : null;
                materials.add(Objects.requireNonNull(used.get(new Key(source, platform)), "no digest for " + source));
            }
        }
        return List.copyOf(materials);
    }

    /** Returns the {@link Material#source} of a step. It is null for a step that takes nothing from outside. */
    private @Nullable Base sourceOf(Step step) {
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
