package dev.modus.internal.backend.buildkit;

import dev.modus.internal.backend.Target;
import dev.modus.internal.backend.buildkit.gateway.Gateway;
import dev.modus.internal.backend.buildkit.gateway.Results;
import dev.modus.internal.backend.buildkit.llb.LlbCompiler;
import dev.modus.internal.backend.buildkit.llb.LlbGraph;
import dev.modus.internal.backend.buildkit.llb.LlbOutput;
import dev.modus.internal.backend.buildkit.llb.LlbVertex;
import dev.modus.internal.backend.buildkit.wire.GatewayApi.Ref;
import dev.modus.internal.image.config.ImageConfig;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A target with the LLB and the config of its image.
 *
 * @param files null for an image with no layer
 * @param compiler that of the target's whole plan
 */
record CompiledTarget(Target target, @Nullable LlbOutput files, ImageConfig config, LlbCompiler compiler) {
    /** Gets a ref for the image in the gateway's job. The image must already be built. */
    Results.Image declare(Gateway gateway, LlbGraph graph) {
        return new Results.Image(
                files == null ? Ref.getDefaultInstance() : gateway.declare(graph.reference(files), List.of()),
                config,
                target.platform());
    }

    CompiledTarget withoutTags() {
        return new CompiledTarget(new Target(target.plan(), target.image(), List.of()), files, config, compiler);
    }

    Set<LlbVertex> vertices() {
        return files == null ? Set.of() : files.vertex().closure();
    }
}
