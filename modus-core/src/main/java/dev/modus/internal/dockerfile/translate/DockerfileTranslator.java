package dev.modus.internal.dockerfile.translate;

import dev.modus.internal.dockerfile.syntax.BuildStage;
import dev.modus.internal.dockerfile.syntax.Instruction;
import dev.modus.internal.dockerfile.syntax.Keyword;
import dev.modus.internal.dockerfile.syntax.ParsedDockerfile;
import dev.modus.internal.util.Graphs;
import dev.modus.internal.util.Text;
import dev.modus.source.Diagnostic;
import dev.modus.source.Limits;
import dev.modus.source.ModusException;
import dev.modus.source.Span;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Supplier;

/**
 * Translates a Dockerfile for one set of build arguments. A stage is translated only when it is asked for, so one that
 * nothing needs cannot fail a build. Faults are thrown as {@link ModusException}.
 */
public final class DockerfileTranslator {
    private final ParsedDockerfile file;
    private final BuildArguments arguments;
    private final Limits limits;
    private final Consumer<Diagnostic> warnings;
    private final StageVariables globals;
    private final StageLookup lookup;
    private final Map<BuildStage, StageTranslator> translated = new HashMap<>();
    private long variablesHeld;

    public DockerfileTranslator(
            ParsedDockerfile file,
            BuildArguments arguments,
            NamedSources contexts,
            Limits limits,
            Consumer<Diagnostic> warnings) {
        this.file = file;
        this.arguments = arguments;
        this.limits = limits;
        this.warnings = warnings;
        this.globals = StageVariables.global(arguments.predefined(), limits);
        this.lookup = new StageLookup(file, globals, arguments.predefined(), contexts);
        for (Instruction arg : file.globalArguments()) {
            InstructionScope scope = scope(arg, globals, file.stages().get(0));
            at(arg, () -> {
                ArgTranslator.declare(scope, arguments, globals);
                return arg;
            });
        }
    }

    /** The target and the stages that it needs, in written order. */
    public List<TranslatedStage> neededFor(BuildStage target) {
        return Graphs.postOrder(List.of(target), stage -> translate(stage).dependencies(), new HashSet<>()).stream()
                .sorted(Comparator.comparingInt(BuildStage::index))
                .map(this::translate)
                .toList();
    }

    public TranslatedStage translate(BuildStage stage) {
        // A stage inherits variables from its base, so the bases come first. Their chain can be too long for a
        // recursion.
        List<BuildStage> chain = Graphs.postOrder(
                List.of(stage),
                each -> translated.containsKey(each) ? List.of() : base(each).stages(),
                new HashSet<>());
        chain.stream()
                .filter(each -> !translated.containsKey(each))
                .forEach(each -> translated.put(each, translateOnBase(each)));
        return done(stage).result();
    }

    private ImageSource base(BuildStage stage) {
        return at(stage.from(), () -> lookup.base(stage));
    }

    private StageTranslator translateOnBase(BuildStage stage) {
        ImageSource base = base(stage);
        base.stages().forEach(parent -> refuseTriggers(parent, stage));
        StageVariables variables = at(stage.from(), () -> inherited(base));
        boolean usesOwnShell = isScratch(base)
                || (base.type() == ImageSource.Type.STAGE
                        && done(base.stages().get(0)).usesOwnShell());
        StageTranslator translator = new StageTranslator(stage, base, variables, usesOwnShell, arguments, globals);
        count(variables, stage.from());
        for (Instruction instruction : instructions(stage)) {
            at(instruction, () -> {
                translator.add(scope(instruction, variables, stage));
                return instruction;
            });
            if (instruction.keyword() == Keyword.RUN) {
                count(variables, instruction);
            }
        }
        return translator;
    }

    private StageVariables inherited(ImageSource base) {
        if (base instanceof ImageSource.Choice choice) {
            Map<String, StageVariables> cases = new LinkedHashMap<>();
            choice.cases().forEach((name, stage) -> cases.put(name, done(stage).variables()));
            StageVariables last = done(choice.stages().get(cases.size() - 1)).variables();
            return StageVariables.inherit(
                    choice.name(), cases, choice.otherwise() == null ? last : StageVariables.onImage(false, limits));
        }
        return base instanceof ImageSource.OfStage parent
                ? StageVariables.inherit(
                        Word.EMPTY, Map.of(), done(parent.stage()).variables())
                : StageVariables.onImage(isScratch(base), limits);
    }

    private static boolean isScratch(ImageSource base) {
        return base instanceof ImageSource.Named named
                && "scratch".equals(named.reference().constant());
    }

    /** A stage that a build context replaces is just that context. */
    private List<Instruction> instructions(BuildStage stage) {
        return lookup.isReplaced(stage) ? List.of() : stage.instructions();
    }

    private void refuseTriggers(BuildStage parent, BuildStage child) {
        for (Instruction trigger : instructions(parent)) {
            if (trigger.keyword() == Keyword.ONBUILD) {
                throw new ModusException(triggersRefused(child.from().span(), parent.toString(), trigger.span()));
            }
        }
    }

    /** The error for a {@code FROM} whose image has a trigger. */
    public static Diagnostic triggersRefused(Span from, String base, Span trigger) {
        return Diagnostic.error(
                        from, "Modus does not run the ONBUILD triggers of a base, and " + Text.quote(base) + " has one")
                .withNote(trigger, "the trigger is set here")
                .withHelp("write the triggers' instructions after this FROM, and remove the ONBUILD lines");
    }

    /** Each stage and each run holds all variables so far, which would let a long file take quadratic room. */
    private void count(StageVariables variables, Instruction place) {
        variablesHeld += variables.count();
        if (variablesHeld > 2 * limits.get(Limits.Limit.ANSWERS)) {
            throw new ModusException(
                    Diagnostic.error(place.span(), "the stages and runs of this Dockerfile hold too many variables")
                            .withHelp(Limits.Limit.ANSWERS.advice()));
        }
    }

    private StageTranslator done(BuildStage stage) {
        return Objects.requireNonNull(translated.get(stage));
    }

    private InstructionScope scope(Instruction instruction, StageVariables variables, BuildStage stage) {
        return new InstructionScope(
                instruction,
                variables,
                file.escape(),
                (name, byNumber) -> lookup.source(name, byNumber, stage),
                warning -> warnings.accept(Diagnostic.warning(instruction.span(), warning)));
    }

    private static <T> T at(Instruction place, Supplier<T> translation) {
        try {
            return translation.get();
        } catch (IllegalArgumentException e) {
            throw new ModusException(Diagnostic.error(place.span(), String.valueOf(e.getMessage())), e);
        }
    }
}
