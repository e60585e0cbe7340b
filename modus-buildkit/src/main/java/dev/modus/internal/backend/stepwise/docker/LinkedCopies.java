package dev.modus.internal.backend.stepwise.docker;

import dev.modus.internal.step.IgnoredOptions;
import dev.modus.internal.transport.engine.Engine;
import dev.modus.plan.Copy;
import dev.modus.plan.CopyOptions;
import dev.modus.plan.Layer;
import dev.modus.plan.Plan;
import dev.modus.plan.Step;
import dev.modus.source.Diagnostic;
import java.util.Optional;

/**
 * Docker honours {@code COPY --link} only on the containerd store. This builder follows the engine, so that it makes the same
 * image there as BuildKit does.
 */
final class LinkedCopies {
    private LinkedCopies() {}

    /** A layer, or a part of a merge, as it is built on this engine. */
    static Layer asBuilt(Step part, Engine engine) {
        if (part.action() instanceof Copy copy && copy.options().link() && !engine.usesContainerdStore()) {
            CopyOptions options = copy.options();
            CopyOptions plain = new CopyOptions(options.excludes(), options.parents(), false, options.unpack());
            return new Copy(copy.image(), copy.sources(), copy.destination(), copy.access(), plain, copy.caching());
        }
        return (Layer) part.action();
    }

    static Optional<Diagnostic> warning(Plan plan, Engine engine) {
        return IgnoredOptions.unlinked(plan).filter(warning -> !engine.usesContainerdStore());
    }
}
