package dev.modus.transpile;

import dev.modus.internal.source.Diagnostics;
import dev.modus.internal.util.Text;
import dev.modus.plan.Base;
import dev.modus.plan.From;
import dev.modus.plan.Image;
import dev.modus.plan.Plan;
import dev.modus.plan.Setting;
import dev.modus.plan.Step;
import dev.modus.source.ModusException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/** Cuts the plan's graph into stages: one ends where its rule does, or where more than one thing needs its result. */
final class Transpiler {
    private final Plan plan;
    private final Diagnostics findings = new Diagnostics();
    private final Stages stages;
    private final WorkdirWriter workdirs;
    private final CopyWriter copies;
    private final Map<Step, List<Dockerfile.Target>> targets = new HashMap<>();
    private final Map<Step, List<Step>> children = new HashMap<>();
    private final Set<Step> sources = new HashSet<>();
    private final Map<Step, InferredConfig> known = new HashMap<>();
    private final Map<Step, Stage> open = new HashMap<>();
    private final Map<Step, String> names = new HashMap<>();

    Transpiler(Plan plan) {
        this.plan = plan;
        this.stages = new Stages(plan);
        this.copies = new CopyWriter(stages, this::nameOf, this::knownOf, findings);
        this.workdirs = new WorkdirWriter(stages, step -> children.getOrDefault(step, List.of()));
    }

    Dockerfile run() {
        List<Dockerfile.Target> all = new ArrayList<>();
        for (Image image : plan.images()) {
            Dockerfile.Target target = new Dockerfile.Target(
                    stages.reserve(image.predicate() + "-" + String.join("-", image.args())), image);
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
        plan.steps().forEach(this::add);
        findings.throwIfErrors();
        return new Dockerfile(stages.text(), all, findings.toList());
    }

    private void add(Step step) {
        try {
            finish(
                    step,
                    switch (step.action().type()) {
                        case BASE -> start(step, (Base) step.action());
                        case LAYER -> addLayer(step);
                        case SETTING -> addSetting(step, (Setting) step.action());
                    });
        } catch (ModusException unsupported) {
            // The steps that follow are still written, so that one run reports every such error.
            unsupported.diagnostics().forEach(findings);
            finish(step, new Stage("scratch"));
        }
    }

    private Stage start(Step step, Base base) {
        return switch (base.kind()) {
            case DOWNLOAD, GIT, NAMED_CONTEXT, FOLDER -> {
                known.put(step, InferredConfig.of(new From("scratch")));
                throw Quoting.unsupported(step.span(), step.toString());
            }
            case FROM -> {
                known.put(step, InferredConfig.of((From) base));
                yield new Stage(((From) base).reference());
            }
        };
    }

    private Stage addLayer(Step step) {
        Step parent = Objects.requireNonNull(step.parent());
        known.put(step, knownOf(parent).afterLayer(step));
        Stage stage = stageAfter(parent);
        workdirs.flush(stage, knownOf(parent), step, step.span());
        return new LayerWriter(stages, workdirs, stage, knownOf(parent), copies, findings).write(step);
    }

    private Stage addSetting(Step step, Setting setting) {
        Step parent = Objects.requireNonNull(step.parent());
        known.put(step, knownOf(parent).with(setting));
        Stage stage = stageAfter(parent);
        if (setting.kind() == Setting.Kind.ENTRYPOINT) {
            // set_entrypoint clears the command, but ENTRYPOINT does so only in a stage that has no CMD.
            stage.instructions().removeIf(instruction -> instruction.startsWith("CMD "));
        }
        String instruction = SettingInstructions.instruction(setting, step.span(), findings);
        if (setting.kind() != Setting.Kind.WORKDIR) {
            return stage.add(instruction);
        } else if (workdirs.suitsNextLayers(step, knownOf(step))) {
            workdirs.flush(stage, knownOf(step), null, step.span());
            known.put(step, knownOf(step).withWorkdirWritten());
        }
        return stage;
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
        names.put(
                step, step.parent() == null && !sources.contains(step) ? stage.base() : stages.add(stage, step.rule()));
        answers.forEach(answer -> addTarget(answer, new Stage(nameOf(step))));
    }

    private void addTarget(Dockerfile.Target target, Stage stage) {
        Image image = target.image();
        workdirs.flush(stage, knownOf(image.step()), null, image.step().span());
        stage.add(SettingInstructions.instruction(image.label(), image.step().span(), findings));
        stages.addReserved(stage, target.name(), Text.printable(image.literal()));
    }

    private String nameOf(Step step) {
        return Objects.requireNonNull(names.get(step));
    }

    private InferredConfig knownOf(Step step) {
        return Objects.requireNonNull(known.get(step));
    }
}
