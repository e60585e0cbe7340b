package dev.modus.transpile;

import dev.modus.internal.shell.MergeScript;
import dev.modus.internal.step.ResolvedRun;
import dev.modus.internal.step.RunDefaults;
import dev.modus.internal.step.UserGroup;
import dev.modus.internal.util.ImagePaths;
import dev.modus.plan.Access;
import dev.modus.plan.Layer;
import dev.modus.plan.Mkdir;
import dev.modus.plan.Run;
import dev.modus.plan.Step;
import dev.modus.plan.Write;
import dev.modus.source.Diagnostic;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Adds the instructions for one layer to a stage. */
final class LayerWriter {
    private static final Access EXECUTABLE = new Access(null, "755");

    private final Stages stages;
    private final WorkdirWriter workdirs;
    private final Stage stage;
    private final InferredConfig before;
    private final CopyWriter copies;
    private final Syntax syntax;
    private final MountFlags flags;
    private final Consumer<Diagnostic> warnings;

    LayerWriter(WorkdirWriter workdirs, CopyWriter copies, Stage stage, InferredConfig before) {
        this.stages = copies.stages();
        this.workdirs = workdirs;
        this.stage = stage;
        this.before = before;
        this.copies = copies;
        this.syntax = copies.syntax();
        this.flags = new MountFlags(copies.sources(), syntax);
        this.warnings = copies.warnings();
    }

    /** Returns the stage to go on in, which may be a new one. */
    Stage write(Step planned) {
        Step step = VariableMarks.marked(planned, syntax);
        if (step.caching().disabled() || !step.caching().probes().isEmpty()) {
            throw Quoting.unsupported(step.span(), step.caching().disabled() ? "`::no_cache`" : "`::cache_key_from`");
        }
        return switch (((Layer) step.action()).kind()) {
            case RUN -> run(step, (Run) step.action());
            case COPY -> stage.add(copies.instruction(step));
            case WRITE -> copies.write(stage, step);
            case MKDIR -> mkdir(step, (Mkdir) step.action());
            case MERGE -> merge(step);
        };
    }

    private Stage mkdir(Step step, Mkdir mkdir) {
        String owner = mkdir.owner() == null ? before.user() : mkdir.owner();
        if (owner == null) {
            warnings.accept(Diagnostic.warning(
                            step.span(), "only the base image knows the user who gets this directory; root is assumed")
                    .withHelp("say who it is, with ::chown on this step or ::set_user before it"));
        }
        workdirs.make(stage, mkdir.path(), Objects.requireNonNullElse(owner, ""), false, before, step.span());
        return stage;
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

    /**
     * A user may not be allowed to {@code cd} to a directory in which the engine can start a run. So where the way back is
     * known, {@code WORKDIR} leads there.
     */
    private Stage run(Step step, Run run) {
        boolean made = makeDirectory(step, resolve(run));
        String directory = run.workdir();
        if (!made
                || directory == null
                || VariableMarks.isIn(directory)
                || !before.runDefaults().knowsWorkdir()
                || !run.sandbox().mounts().stream()
                        .allMatch(mount -> mount.target().startsWith("/"))) {
            return run(step, resolve(run), made);
        }
        stage.add("WORKDIR " + Quoting.word(ImagePaths.resolve(before.workdir(), directory), step.span()));
        run(step, resolve(new Run(run.form(), run.words(), null, run.env(), run.sandbox(), run.caching())), true);
        return stage.add("WORKDIR " + Quoting.word(ImagePaths.clean(before.workdir()), step.span()));
    }

    private Stage run(Step step, ResolvedRun resolved, boolean directoryExists) {
        Run run = resolved.run();
        RunText text = new RunText(resolved, before.shellSource(), directoryExists, step.span(), warnings);
        String start = "RUN " + flags.of(resolved, step.span());
        HeredocText heredoc = text.heredoc();
        if (heredoc != null) {
            syntax.need(Syntax.Addition.HEREDOC, step.span());
        }
        Map<String, String> script =
                run.form() == Run.Form.SCRIPT ? Map.of(run.words().get(1), run.command()) : Map.of();
        String user = run.sandbox().user();
        return heredoc == null
                ? runAs(user, step, () -> stage.add(start + scriptMount(script, step) + text.command()))
                : runAs(user, step, () -> stage.add(start + heredoc.opening(), heredoc));
    }

    /** The flag that mounts scripts, which are given by their paths below {@link ResolvedRun#SCRIPTS}. */
    private String scriptMount(Map<String, String> scripts, Step step) {
        Stage files = new Stage("scratch");
        scripts.forEach(
                (path, text) -> copies.write(files, HeredocText.ended(text), "/" + path, EXECUTABLE, step.span()));
        return files.instructions().isEmpty()
                ? ""
                : "--mount=type=bind,from=" + stages.add(files, step.rule() + "-script") + ",target="
                        + ResolvedRun.SCRIPTS + " ";
    }

    /**
     * Makes the {@code in_workdir} if a user is set, and returns whether it did. That user may not be allowed to make it, and
     * {@code mkdir} would give it the group of a setgid parent.
     */
    private boolean makeDirectory(Step step, ResolvedRun resolved) {
        String directory = resolved.run().workdir();
        String user = resolved.userIfKnown();
        if (directory == null || user == null || user.isEmpty()) {
            return false;
        }
        workdirs.make(stage, directory, user, true, before, step.span());
        return true;
    }

    private Stage script(Step merge, @Nullable ResolvedRun anyRun) {
        if (merge.parts().stream().anyMatch(part -> part.expand() != null)) {
            throw Quoting.unsupported(merge.span(), "the image's variables in this merge");
        } else if (anyRun != null && before.shellSource() == InferredConfig.Shell.THE_BASES) {
            throw Quoting.unsupported(merge.span(), "a merge for the base's shell", "name the shell with `set_shell`");
        }
        // Copies alone are done by root, whoever the image's user is.
        String user = before.user() == null || VariableMarks.isIn(before.user()) ? null : before.user();
        boolean needsRoot = anyRun == null
                && before.user() != null
                && !UserGroup.parse(before.user()).isRoot();
        MergeScript script = new MergeScript(
                merge,
                new RunDefaults(before.workdir(), user, before.shell(), List.of()),
                MergeScript.Stager.DOCKERFILE);
        if (anyRun != null && merge.parts().get(0).action() instanceof Run) {
            makeDirectory(merge, anyRun);
        }
        MergeRisks.warnings(merge, before.runDefaults()).forEach(warnings);
        StringBuilder text = new StringBuilder(anyRun == null ? "" : flags.of(anyRun, merge.span()));
        text.append(scriptMount(script.scripts(), merge));
        for (var staged : script.stages()) {
            Stage files = new Stage("scratch");
            if (staged.part().action() instanceof Write write) {
                Access access = new Access(staged.owner(), write.access().mode());
                copies.write(
                        files,
                        write.text(),
                        staged.destination(),
                        access,
                        staged.part().span());
            } else {
                files.add(copies.plain(staged.part(), staged.destination(), staged.owner()));
            }
            String name = stages.add(files, merge.rule() + "-files");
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
                () -> stage.add("RUN " + text + "\"]"));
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
        merge.parts().forEach(new LayerWriter(workdirs, copies, parts, before)::write);
        return new Stage(base).add("COPY --from=" + stages.add(parts, merge.rule() + "-files") + " / /");
    }

    /** Lets {@code run} add its instruction, between two {@code USER}s if it is for another user than the image's. */
    private Stage runAs(@Nullable String user, Step step, Runnable run) {
        if (user == null || user.equals(before.user())) {
            run.run();
            return stage;
        } else if (before.user() == null) {
            warnings.accept(Diagnostic.warning(
                            step.span(),
                            "only the base image knows the user to go back to after `::in_user`; root is assumed")
                    .withHelp("say which it is, with ::set_user before this step"));
        }
        stage.add("USER " + Quoting.word(user, step.span()));
        run.run();
        return stage.add("USER " + Quoting.word(Objects.requireNonNullElse(before.user(), ""), step.span()));
    }
}
