package dev.modus.internal.backend.buildkit;

import dev.modus.internal.backend.buildkit.gateway.AttributeCheck;
import dev.modus.internal.backend.buildkit.gateway.DirectoryCheck;
import dev.modus.internal.backend.buildkit.llb.LlbOutput;
import dev.modus.internal.backend.buildkit.llb.LlbVertex;
import dev.modus.internal.backend.buildkit.wire.GatewayApi.Ref;
import dev.modus.source.Diagnostic;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** Looks into the files of a built target for what the engine did otherwise than the steps say. */
final class LayerWarnings {
    private final BuildSession session;
    private final AttributeCheck attributes;
    private final DirectoryCheck directories;

    LayerWarnings(BuildSession session, Function<LlbOutput, Ref> refs) {
        this.session = session;
        attributes = new AttributeCheck(session.gateway(), refs);
        directories = new DirectoryCheck(session.gateway(), refs);
    }

    /** Looks only at layers that ran. To list the files of a cached one, the engine might have to build them. */
    List<Diagnostic> of(CompiledTarget compiled) {
        Set<LlbVertex> vertices = compiled.vertices();
        Predicate<LlbVertex> ran =
                layer -> vertices.contains(layer) && session.status().ran(layer);
        return Stream.concat(
                        compiled.compiler().mergedCopies().stream()
                                .filter(copy -> ran.test(copy.layer()))
                                .flatMap(copy -> attributes.warning(copy).stream()),
                        compiled.compiler().engineDirectories().stream()
                                .filter(directory -> ran.test(directory.layer()))
                                .flatMap(directory -> directories.warning(directory).stream()))
                .toList();
    }
}
