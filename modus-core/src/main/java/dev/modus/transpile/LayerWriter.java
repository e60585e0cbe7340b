package dev.modus.transpile;

import dev.modus.internal.shell.MergeScript;
import dev.modus.internal.step.ResolvedRun;
import dev.modus.internal.step.RunDefaults;
import dev.modus.internal.step.UserGroup;
import dev.modus.plan.Layer;
import dev.modus.plan.Run;
import dev.modus.plan.Step;
import dev.modus.source.Diagnostic;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Adds the instructions for one run, copy or merge to a stage. */
final class LayerWriter {
    private final Stages stages;
    private final WorkdirWriter workdirs;
    private final Stage stage;
    private final InferredConfig before;
    private final CopyWriter copies;
    private final Consumer<Diagnostic> warnings;

    LayerWriter(
            Stages stages,
            WorkdirWriter workdirs,
            Stage stage,
            InferredConfig before,
            CopyWriter copies,
            Consumer<Diagnostic> warnings) {
        this.stages = stages;
        this.workdirs = workdirs;
        this.stage = stage;
        this.before = before;
        this.copies = copies;
        this.warnings = warnings;
    }

    /** Returns the stage to go on in, which may be a new one. */
    Stage write(Step step) {
        if (step.caching().disabled() || !step.caching().probes().isEmpty()) {
            throw Quoting.unsupported(step.span(), step.caching().disabled() ? "`::no_cache`" : "`::cache_key_from`");
        }
        return switch (((Layer) step.action()).kind()) {
            case RUN -> run(step, resolve((Run) step.action()));
            case COPY -> stage.add(copies.instruction(step));
            case WRITE, MKDIR -> throw Quoting.unsupported(step.span(), step.toString());
            case MERGE -> merge(step);
        };
    }

    private Stage merge(Step merge) {
        ResolvedRun anyRun =
                merge.runs().isEmpty() ? null : resolve(merge.runs().get(0));
        if (anyRun == null && merge.parts().size() == 1) {
            return write(merge.parts().get(0));
        }
        return before.hasRun() || (anyRun != null && before.hasFiles()) ? script(merge, anyRun) : copyWholeTree(merge);
    }

    /** A Dockerfile takes a relative path from its own working directory, so such paths are left as they are. */
    private ResolvedRun resolve(Run run) {
        return new ResolvedRun(run, before.runDefaults().withoutWorkdir());
    }

    private Stage run(Step step, ResolvedRun resolved) {
        boolean made = makeDirectory(step, resolved);
        return runAs(resolved.run().sandbox().user(), step, flags(step, resolved) + RunText.command(resolved, made));
    }

    /** Makes the {@code in_workdir} of a user who may not be allowed to make it, and returns whether it did. */
    private boolean makeDirectory(Step step, ResolvedRun resolved) {
        String directory = resolved.run().workdir();
        String user = resolved.userIfKnown();
        if (directory == null || user == null || resolved.asRoot()) {
            return false;
        }
        workdirs.make(stage, directory, user, true, before, step.span());
        return true;
    }

    private Stage script(Step merge, @Nullable ResolvedRun anyRun) {
        // Copies alone are done by root, whoever the image's user is.
        boolean needsRoot = anyRun == null
                && before.user() != null
                && !UserGroup.parse(before.user()).isRoot();
        MergeScript script = new MergeScript(
                merge,
                new RunDefaults(before.workdir(), needsRoot ? "" : before.user(), before.shell(), List.of()),
                MergeScript.Stager.DOCKERFILE);
        if (anyRun != null && merge.parts().get(0).action() instanceof Run) {
            makeDirectory(merge, anyRun);
        }
        StringBuilder text = new StringBuilder(anyRun == null ? "" : flags(merge, anyRun));
        for (var staged : script.stages()) {
            String name = stages.add(
                    new Stage("scratch").add(copies.plain(staged.part(), staged.destination(), staged.owner())),
                    merge.rule() + "-files");
            text.append("--mount=type=bind,from=")
                    .append(name)
                    .append(",target=")
                    .append(staged.mountPoint());
            text.append(staged.writable() ? ",rw \\\n    " : " \\\n    ");
        }
        text.append("[\"/bin/sh\", \"-c\", \"").append(Quoting.inJson(RunText.cacheKeys(merge.caching())));
        script.lines().forEach(line -> text.append(" \\\n    ").append(Quoting.inJson(line)));
        return runAs(
                needsRoot
                        ? "0:0"
                        : anyRun == null ? null : anyRun.run().sandbox().user(),
                merge,
                text + "\"]");
    }

    /** Does the parts in a stage of their own and copies all of it, which makes one layer without a shell. */
    private Stage copyWholeTree(Step merge) {
        if (before.hasFiles()) {
            warnings.accept(
                    Diagnostic.warning(merge.span(), "in a Dockerfile, this merge's layer repeats the files below it")
                            .withNote(
                                    "nothing shows that the image has a shell, and without one only a copy of everything makes one layer")
                            .withHelp("if it has sh and cp, put run(\"\") in the merge"));
        }
        String base = stage.instructions().isEmpty() ? stage.base() : stages.add(stage, merge.rule());
        Stage parts = new Stage(base);
        merge.parts().forEach(new LayerWriter(stages, workdirs, parts, before, copies, warnings)::write);
        return new Stage(base).add("COPY --from=" + stages.add(parts, merge.rule() + "-files") + " / /");
    }

    private String flags(Step step, ResolvedRun resolved) {
        if (resolved.run().sandbox().offline()) {
            warnings.accept(
                    Diagnostic.warning(step.span(), "in a Dockerfile, `::without_network` needs Docker 23 or later"));
        }
        return RunText.flags(resolved, step.span());
    }

    private Stage runAs(@Nullable String user, Step step, String command) {
        if (user == null || user.equals(before.user())) {
            return stage.add("RUN " + command);
        } else if (before.user() == null) {
            warnings.accept(Diagnostic.warning(
                            step.span(),
                            "only the base image knows the user to go back to after `::in_user`; root is assumed")
                    .withHelp("say which it is, with ::set_user before this step"));
        }
        return stage.add("USER " + Quoting.word(user, step.span()))
                .add("RUN " + command)
                .add("USER " + Quoting.word(Objects.requireNonNullElse(before.user(), ""), step.span()));
    }
}
