package dev.modus.internal.dockerfile.translate;

import dev.modus.internal.dockerfile.syntax.BuildStage;
import dev.modus.internal.lang.builtin.Operation;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** An image that a stage starts from, or that a step reads. */
public sealed interface ImageSource {
    /** One constant for each record below, so that a switch over sources fails to compile if it misses one. */
    enum Type {
        CONTEXT,
        STAGE,
        NAMED,
        INLINE,
        CHOICE
    }

    Type type();

    /** The stages that it may be. */
    default List<BuildStage> stages() {
        return List.of();
    }

    /** The build context, which a step reads when it names no image. */
    record Context() implements ImageSource {
        @Override
        public Type type() {
            return Type.CONTEXT;
        }
    }

    /** An earlier stage. */
    record OfStage(BuildStage stage) implements ImageSource {
        @Override
        public Type type() {
            return Type.STAGE;
        }

        @Override
        public List<BuildStage> stages() {
            return List.of(stage);
        }
    }

    /** An image that the file only names. The platform is the second argument of {@code from}, if it has one. */
    record Named(Word reference, @Nullable Word platform) implements ImageSource {
        @Override
        public Type type() {
            return Type.NAMED;
        }

        public Call asCall() {
            Call from = Call.of(Operation.FROM, Call.Argument.verbatim(reference));
            return platform == null ? from : from.plus(Call.Argument.verbatim(platform));
        }
    }

    /** An image that steps of its own make, such as one {@code download}. */
    record Inline(List<Call> steps) implements ImageSource {
        @Override
        public Type type() {
            return Type.INLINE;
        }
    }

    /** In an import, the stage that a parameter or the platform names, or else an image if {@code otherwise} allows one. */
    record Choice(
            Word name,
            Map<String, BuildStage> cases,
            @Nullable Named otherwise) implements ImageSource {
        @Override
        public Type type() {
            return Type.CHOICE;
        }

        @Override
        public List<BuildStage> stages() {
            return List.copyOf(cases.values());
        }
    }
}
