package dev.modus.buildkit;

import dev.modus.backend.Target;
import dev.modus.gateway.Gateway;
import dev.modus.gateway.Outcomes;
import dev.modus.image.ImageConfig;
import dev.modus.llb.Graph;
import dev.modus.llb.NamedOwner;
import dev.modus.llb.Tree;
import dev.modus.llb.Vertex;
import dev.modus.wire.Bridge.Snapshot;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A target, compiled.
 *
 * @param files null for an image with no layer
 * @param owners those of the target's whole plan
 */
record Assignment(Target target, @Nullable Tree files, ImageConfig config, List<NamedOwner> owners) {
    /** Names the image, which must be built, within a job. */
    Outcomes.Image declare(Gateway gateway, Graph graph) {
        return new Outcomes.Image(
                files == null ? Snapshot.getDefaultInstance() : gateway.declare(graph.reference(files), List.of()),
                config);
    }

    Set<Vertex> vertices() {
        return files == null ? Set.of() : files.vertex().closure();
    }
}
