package dev.modus.internal.solve.planner;

import dev.modus.internal.dockerfile.syntax.BuildStage;
import dev.modus.internal.dockerfile.translate.Call;
import dev.modus.internal.dockerfile.translate.DockerfileTranslator;
import dev.modus.internal.dockerfile.translate.ImageSource;
import dev.modus.internal.dockerfile.translate.Statement;
import dev.modus.internal.dockerfile.translate.TranslatedStage;
import dev.modus.internal.dockerfile.translate.Word;
import dev.modus.internal.lang.builtin.Operation;
import dev.modus.internal.lang.syntax.Expression;
import dev.modus.internal.lang.syntax.Term;
import dev.modus.internal.solve.logic.Part;
import dev.modus.internal.solve.prover.Derivation;
import dev.modus.internal.util.Text;
import dev.modus.plan.Base;
import dev.modus.plan.Folder;
import dev.modus.plan.From;
import dev.modus.plan.ImageReference;
import dev.modus.plan.Platform;
import dev.modus.plan.Setting;
import dev.modus.plan.Step;
import dev.modus.source.Diagnostic;
import dev.modus.source.ModusException;
import dev.modus.source.Span;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Plans the translated stages of one Dockerfile. Each becomes the parts of a rule's body, with the Dockerfile's lines as
 * their places, so that {@link BodyWalk} checks and plans them like any other.
 */
final class StageWalk {
    private final ImagePlanner images;
    private final DockerfilePlanner dockerfiles;
    private final @Nullable Folder folder;
    private final Derivation caller;
    private final Consumer<Diagnostic> errors;
    private final Map<BuildStage, Step> stages = new HashMap<>();
    private final IdentityHashMap<Part.Effect, Step> operands = new IdentityHashMap<>();
    private String rule;

    StageWalk(
            ImagePlanner images,
            DockerfilePlanner dockerfiles,
            @Nullable Folder folder,
            Derivation caller,
            Consumer<Diagnostic> errors) {
        this.images = images;
        this.dockerfiles = dockerfiles;
        this.folder = folder;
        this.caller = caller;
        this.errors = errors;
        this.rule = caller.rule().predicate().name();
    }

    /** Plans the stages in order, and returns the last one's image. */
    Step plan(List<TranslatedStage> needed) {
        BuildStage target = needed.get(needed.size() - 1).stage();
        for (TranslatedStage translated : needed) {
            BuildStage stage = translated.stage();
            rule = caller.rule().predicate().name() + (stage.equals(target) && stage.name() == null ? "" : "/" + stage);
            Span from = stage.from().span();
            ImageAssembly image = images.assembly(rule, from, errors);
            image.start(new PlannedImage(image(translated.base(), from, true), List.of()));
            stages.put(
                    stage,
                    walk(image, translated.statements().stream().map(this::part).toList()));
        }
        return Objects.requireNonNull(stages.get(target));
    }

    private Step walk(ImageAssembly image, List<Part> parts) {
        return images.walker(image, errors).run(parts, caller, operands).step();
    }

    private Part part(Statement statement) {
        Span span = statement.instruction().span();
        ImageSource source = statement.source();
        boolean readsContext = source != null && source.type() == ImageSource.Type.CONTEXT;
        // In a folder of its own, a step that reads the context is the operator of the same name on that folder.
        Call step = readsContext && folder != null
                ? new Call(
                        Objects.requireNonNull(
                                Operation.named(statement.step().operation().word(), true)),
                        statement.step().arguments())
                : statement.step();
        Part.Effect effect =
                effect(step, statement.parts().stream().map(this::part).toList(), span);
        if (source != null && (!readsContext || folder != null)) {
            operands.put(effect, image(source, span, false));
        }
        for (Call operator : statement.operators()) {
            effect = effect(operator, List.of(effect), span);
        }
        for (Statement.Variable argument : statement.arguments()) {
            effect = effect(argument.asCall(), List.of(effect), span);
        }
        return effect;
    }

    private static Part.Effect effect(Call call, List<Part> operand, Span span) {
        List<Term> terms = new ArrayList<>();
        for (Call.Argument argument : call.arguments()) {
            List<Term> items = argument.words().stream()
                    .<Term>map(word -> new Term.Constant(text(word), span))
                    .toList();
            terms.add(argument.isList() ? new Term.ListOf(items, span) : items.get(0));
        }
        return new Part.Effect(
                call.operation(), new Expression.Literal(call.operation().word(), terms, span), operand);
    }

    private Step image(ImageSource source, Span span, boolean isBase) {
        return switch (source.type()) {
            case CONTEXT -> start(Objects.requireNonNull(folder), span);
            case STAGE -> Objects.requireNonNull(stages.get(((ImageSource.OfStage) source).stage()));
            case NAMED -> named((ImageSource.Named) source, span, isBase);
            case INLINE ->
                walk(
                        images.assembly(rule, span, errors),
                        ((ImageSource.Inline) source)
                                .steps().stream()
                                        .<Part>map(step -> effect(step, List.of(), span))
                                        .toList());
            case CHOICE -> throw new IllegalStateException("build arguments with values leave no choice");
        };
    }

    private Step named(ImageSource.Named named, Span span, boolean isBase) {
        String name = text(named.reference());
        Word written = named.platform();
        boolean onBuildPlatform = written != null && text(written).equals("build");
        try {
            Platform platform = written == null
                    ? null
                    : onBuildPlatform ? dockerfiles.platforms().build() : Platform.parse(text(written));
            Step ruled = name.equals("scratch") ? null : dockerfiles.imageNamed(name, span, errors);
            if (ruled != null) {
                return checked(ruled, name, platform, span, isBase);
            }
            ImageReference.parse(name);
            return start(new From(name, platform, onBuildPlatform, isBase && !name.equals("scratch")), span);
        } catch (IllegalArgumentException e) {
            String help = span.text().contains("$")
                    ? "if an ARG in it has no default, give it a value with \"--build-arg=NAME=VALUE\""
                    : null;
            throw new ModusException(
                    Diagnostic.error(span, String.valueOf(e.getMessage())).withHelp(help), e);
        }
    }

    /** Checks that the image of a rule can stand where the Dockerfile names it. */
    private Step checked(Step image, String name, @Nullable Platform wanted, Span span, boolean isBase) {
        Platform actual = Objects.requireNonNullElse(
                image.platform(), dockerfiles.platforms().target());
        if (wanted != null && !wanted.equals(actual)) {
            errors.accept(Diagnostic.error(
                            span,
                            "this needs " + Text.quote(name) + " for " + wanted
                                    + ", but `dockerfile_image` gives it for " + actual)
                    .withNote(image.span(), "that image ends here")
                    .withHelp("choose the platform in that image's own FROM or `from`"));
        }
        for (Step step = image; isBase && step != null; step = step.parent()) {
            if (step.action() instanceof Setting setting && setting.kind() == Setting.Kind.ONBUILD) {
                errors.accept(DockerfileTranslator.triggersRefused(span, name, step.span()));
            }
        }
        return image;
    }

    private Step start(Base base, Span span) {
        ImageAssembly image = images.assembly(rule, span, errors);
        image.start(base, span);
        return image.result().step();
    }

    private static String text(Word word) {
        return Objects.requireNonNull(word.constant());
    }
}
