package dev.modus.transpile;

import dev.modus.internal.source.Diagnostics;
import dev.modus.internal.step.IgnoredOptions;
import dev.modus.internal.util.Text;
import dev.modus.plan.Base;
import dev.modus.plan.Caching;
import dev.modus.plan.Folder;
import dev.modus.plan.Image;
import dev.modus.plan.Mkdir;
import dev.modus.plan.Plan;
import dev.modus.plan.Setting;
import dev.modus.plan.Step;
import dev.modus.source.Diagnostic;
import dev.modus.source.ModusException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;

/** Cuts the plan's graph into stages: one ends where its rule does, or where more than one thing needs its result. */
final class Transpiler {
    private static final Set<Setting.Kind> ENTRYPOINTS =
            Set.of(Setting.Kind.ENTRYPOINT, Setting.Kind.SHELL_ENTRYPOINT, Setting.Kind.CLEAR_ENTRYPOINT);

    private final Plan plan;
    private final Syntax syntax = new Syntax();
    private final BaseWriter bases;
    private final Diagnostics findings = new Diagnostics();
    private final Stages stages;
    private final WorkdirWriter workdirs;
    private final CopyWriter copies;
    private final Map<Step, List<Dockerfile.Target>> targets = new HashMap<>();
    private final Map<Step, List<Step>> children = new HashMap<>();
    private final Set<Step> sources = new HashSet<>();
    private final Map<Step, InferredConfig> known = new HashMap<>();
    private final Map<Step, List<String>> triggers = new HashMap<>();
    private final Map<Step, Stage> open = new HashMap<>();
    private final Map<Step, String> names = new HashMap<>();

    Transpiler(Plan plan, Predicate<String> mayExist) {
        this.plan = plan;
        this.stages = new Stages(plan);
        this.bases = new BaseWriter(plan, mayExist, syntax, findings);
        this.copies = new CopyWriter(stages, new Sources(this::nameOf, this::knownOf, findings), syntax, findings);
        this.workdirs = new WorkdirWriter(stages, syntax, step -> children.getOrDefault(step, List.of()));
    }

    Dockerfile run() {
        VariableMarks.refuseMarks(plan);
        List<Dockerfile.Target> all = new ArrayList<>();
        for (Image image : plan.images()) {
            Dockerfile.Target target = new Dockerfile.Target(
                    stages.reserve(image.predicate() + "-"
                            + String.join(
                                    "-",
                                    image.args().stream()
                                            .map(Text::withoutCredentials)
                                            .toList())),
                    image);
            targets.computeIfAbsent(image.step(), step -> new ArrayList<>()).add(target);
            all.add(target);
        }
        for (Step step : plan.steps()) {
            List<Step> inputs = step.inputs();
            if (!inputs.isEmpty()) {
                children.computeIfAbsent(inputs.get(0), parent -> new ArrayList<>())
                        .add(step);
                sources.addAll(inputs.subList(1, inputs.size()));
            }
        }
        IgnoredOptions.warnings(plan).forEach(findings);
        plan.steps().forEach(this::add);
        String firstLine = syntax.finish(findings);
        findings.throwIfErrors();
        return new Dockerfile(firstLine + stages.text(), all, findings.toList());
    }

    private void add(Step step) {
        Step parent = step.parent();
        known.put(step, parent == null ? InferredConfig.of((Base) step.action()) : knownOf(parent));
        if (triggers.containsKey(parent)) {
            triggers.put(step, triggers.get(parent));
        }
        try {
            finish(
                    step,
                    switch (step.action().type()) {
                        case BASE -> bases.start((Base) step.action(), step.span());
                        case LAYER -> addLayer(step);
                        case SETTING -> addSetting(step);
                    });
        } catch (ModusException unsupported) {
            // The steps that follow are still written, so that one run reports every such error.
            unsupported.diagnostics().forEach(findings);
            finish(step, new Stage("scratch"));
        }
    }

    private Stage addLayer(Step step) {
        Step parent = Objects.requireNonNull(step.parent());
        known.put(step, knownOf(parent).afterLayer(step));
        Stage stage = stageAfter(parent);
        workdirs.flush(stage, knownOf(parent), step, step.span());
        return isDoneByWorkdir(step) || isLeftToWorkdir(step)
                ? stage
                : new LayerWriter(workdirs, copies, stage, knownOf(parent)).write(step);
    }

    /** Whether a step is a {@code mkdir} of the working directory that the step before it has set. */
    private static boolean isDoneByWorkdir(Step step) {
        return step.action().equals(new Mkdir(".", null, Caching.DEFAULT))
                && Objects.requireNonNull(step.parent()).action() instanceof Setting setting
                && setting.kind() == Setting.Kind.WORKDIR;
    }

    /** Whether a step is a {@code mkdir} that only a {@code set_workdir} of its path follows. One instruction does both. */
    private boolean isLeftToWorkdir(Step step) {
        List<Step> next = children.getOrDefault(step, List.of());
        return step.action() instanceof Mkdir mkdir
                && mkdir.owner() == null
                && mkdir.caching().equals(Caching.DEFAULT)
                && next.size() == 1
                && !sources.contains(step)
                && !targets.containsKey(step)
                && Objects.equals(step.expand(), next.get(0).expand())
                && next.get(0).action().equals(new Setting(Setting.Kind.WORKDIR, List.of(mkdir.path()), List.of()));
    }

    private Stage addSetting(Step step) {
        Step parent = Objects.requireNonNull(step.parent());
        Setting setting = (Setting) VariableMarks.marked(step, syntax).action();
        String instruction = SettingInstructions.instruction(setting, step.span(), syntax);
        known.put(step, knownOf(parent).with(setting));
        Stage stage = stageAfter(parent);
        if (ENTRYPOINTS.contains(setting.kind())) {
            // These clear the command, but ENTRYPOINT does so only in a stage that has no CMD.
            stage.instructions().removeIf(earlier -> earlier.startsWith("CMD "));
        }
        if (setting.kind() == Setting.Kind.WORKDIR) {
            addWorkdir(step, setting.values().get(0), stage);
        } else if (setting.kind() == Setting.Kind.ONBUILD) {
            // A later stage would run the trigger, so it is written in the answer's own stage.
            List<String> all = new ArrayList<>(triggers.getOrDefault(step, List.of()));
            all.add(instruction);
            triggers.put(step, all);
        } else if (setting.kind() == Setting.Kind.ANNOTATION) {
            checkAnnotation(step, setting);
        } else if (!instruction.isEmpty()) {
            stage.add(instruction);
        }
        return stage;
    }

    private void addWorkdir(Step step, String path, Stage stage) {
        Step parent = Objects.requireNonNull(step.parent());
        if (VariableMarks.starts(path)) {
            workdirs.flush(stage, knownOf(parent), null, step.span());
        }
        boolean suits = isLeftToWorkdir(parent) || workdirs.suitsNextLayers(step, knownOf(step));
        // A variable may change before the next layer, so a path that has one cannot wait for it.
        if (suits || VariableMarks.isIn(path)) {
            workdirs.flush(stage, knownOf(step), null, step.span());
            known.put(step, knownOf(step).withWorkdirWritten());
            if (!suits) {
                findings.accept(Diagnostic.warning(
                                step.span(), "in a Dockerfile, this directory is made here, for the user at this step")
                        .withHelp("to get the same from `modus build`, put a `mkdir` of it before this step"));
            }
        }
    }

    private void checkAnnotation(Step step, Setting setting) {
        if (step.expand() != null || setting.values().get(0).contains("=")) {
            throw Quoting.unsupported(step.span(), "an annotation with the image's variables, or with `=` in its key");
        }
        findings.accept(
                Diagnostic.warning(step.span(), "a Dockerfile holds no annotation, so only a bake file sets this")
                        .withHelp("build with the file that --bake writes"));
    }

    /** The parent's own stage if that is still open, or else a new one that starts from it. */
    private Stage stageAfter(Step parent) {
        Stage continued = open.remove(parent);
        return continued == null ? new Stage(nameOf(parent)) : continued;
    }

    private void finish(Step step, Stage stage) {
        List<Step> next = children.getOrDefault(step, List.of());
        List<Dockerfile.Target> answers = targets.getOrDefault(step, List.of());
        boolean singleUse = !sources.contains(step) && next.size() + answers.size() == 1;
        if (singleUse && answers.isEmpty() && next.get(0).rule().equals(step.rule())) {
            open.put(step, stage);
            return;
        } else if (singleUse && !answers.isEmpty()) {
            addTarget(answers.get(0), stage);
            return;
        }
        // Copies and mounts read a folder straight from the context.
        boolean needsNoStage = step.action() instanceof Folder
                ? next.isEmpty() && answers.isEmpty()
                : step.parent() == null
                        && !sources.contains(step)
                        && stage.instructions().isEmpty();
        names.put(step, needsNoStage ? stage.base() : stages.add(stage, step.rule()));
        answers.forEach(answer -> addTarget(answer, new Stage(nameOf(step))));
    }

    private void addTarget(Dockerfile.Target target, Stage stage) {
        Image image = target.image();
        workdirs.flush(stage, knownOf(image.step()), null, image.step().span());
        stage.add(SettingInstructions.instruction(image.label(), image.step().span(), syntax));
        triggers.getOrDefault(image.step(), List.of()).forEach(stage::add);
        stages.addReserved(stage, target.name(), Text.printable(image.literal()));
    }

    private String nameOf(Step step) {
        return Objects.requireNonNull(names.get(step));
    }

    private InferredConfig knownOf(Step step) {
        return Objects.requireNonNull(known.get(step));
    }
}
