package dev.modus.internal.backend.buildkit.llb;

import dev.modus.internal.backend.buildkit.wire.Llb.Op;
import dev.modus.plan.Platform;
import dev.modus.plan.Step;
import org.jspecify.annotations.Nullable;

/**
 * What the ops of one layer are made from, and where they go.
 *
 * @param platform that of the layer's image
 */
record LayerScope(LlbGraph graph, ExpandedPlan plan, LlbCompiler images, LlbCompiler.Setup setup, Platform platform) {
    /** The files that a copy or a mount reads. A null image means the build context. */
    @Nullable
    LlbOutput filesOf(@Nullable Step image) {
        return image == null
                ? setup.folders().apply(LocalFolder.CONTEXT)
                : images.source(image).files();
    }

    /** Where a relative source of a copy or a mount starts. */
    String workdirOf(@Nullable Step image) {
        return image == null ? "/" : plan.config(image).workdir();
    }

    void require(LlbFeature feature, Step step) {
        feature.require(setup.features(), step);
    }

    LlbOutput add(FileOpBuilder op, Step step) {
        return add(op.op(), op.inputs(), step, 0);
    }

    LlbOutput add(Op.Builder op, Inputs inputs, Step step, int output) {
        return new LlbOutput(graph.add(op, inputs, platform, plan.written(step)), output);
    }
}
