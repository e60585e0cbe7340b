package dev.modus.internal.backend.buildkit.llb;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.modus.internal.image.config.ImageConfig;
import dev.modus.internal.shell.MergeScript;
import dev.modus.internal.shell.MountParents;
import dev.modus.internal.shell.StagedCopy;
import dev.modus.internal.step.ResolvedPart;
import dev.modus.internal.step.ResolvedRun;
import dev.modus.internal.step.WorkingDirectory;
import dev.modus.internal.util.Text;
import dev.modus.plan.Caching;
import dev.modus.plan.Copy;
import dev.modus.plan.Layer;
import dev.modus.plan.Run;
import dev.modus.plan.Step;
import dev.modus.source.Diagnostic;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** Compiles a run, a merge or any other layer to ops that add exactly one layer. */
final class LayerCompiler {
    private static final String SHELL = "/bin/sh";
    /** Linux takes no argument over 128 KiB. */
    private static final int LONGEST_ARGUMENT = 120_000;

    private final LayerScope scope;

    LayerCompiler(LayerScope scope) {
        this.scope = scope;
    }

    /** Compiles a step that holds no templates. */
    LlbOutput compile(Step step, ImageState parent) {
        return compile(step, WorkingDirectory.parts(step, parent.config().runDefaults()), parent);
    }

    private LlbOutput compile(Step step, List<ResolvedPart> parts, ImageState parent) {
        return switch (((Layer) step.action()).kind()) {
            case RUN -> run(step, parts, parent);
            case COPY, WRITE, MKDIR -> files(step, parts, parent);
            case MERGE -> merge(step, parts, parent);
        };
    }

    /** The engine makes only the directory that a run starts in, and only for the run's user. Any other takes a script. */
    private LlbOutput run(Step step, List<ResolvedPart> parts, ImageState parent) {
        if (parts.get(0).workdir() != null) {
            return scripted(step, parts.get(0), parent);
        }
        Run run = step.runs().get(0);
        ExecOpBuilder op = new ExecOpBuilder(scope, step, parent, run).scriptOf(run);
        LlbOutput layer = add(op.dependOn(keys(step.caching())), step, 0);
        noteStart(layer, step, parent);
        return layer;
    }

    /** The engine gives a run's directory the group of the run's user. {@code WORKDIR} does so only if a user is set. */
    private void noteStart(LlbOutput layer, Step step, ImageState parent) {
        ResolvedRun run = parent.config().resolve(step.runs().get(0));
        if (parent.files() != null && run.user().isEmpty() && !run.workdir().equals("/")) {
            Diagnostic warning = Diagnostic.warning(
                            step.span(),
                            "BuildKit makes " + Text.quote(run.workdir())
                                    + " with root's group, although it is in a setgid directory")
                    .withHelp("make it with `mkdir` before this step");
            scope.images()
                    .engineDirectories()
                    .add(new EngineDirectory(layer.vertex(), parent.files(), run.workdir(), true, warning));
        }
    }

    private LlbOutput merge(Step merge, List<ResolvedPart> parts, ImageState parent) {
        if (merge.runs().isEmpty()) {
            return files(merge, parts, parent);
        } else if (parts.size() == 1) {
            return run(merge, parts, parent);
        }
        return parent.files() == null
                ? flattened(merge, parts, parent.config())
                : scripted(merge, parts.get(0), parent);
    }

    private LlbOutput files(Step step, List<ResolvedPart> parts, ImageState parent) {
        return new FileLayer(scope, step, parent).compile(parts, keys(step.caching()));
    }

    /**
     * Compiles a merge on the empty image, which has no shell to run a script. The parts are built one by one, and the
     * result is copied into a single layer.
     */
    private LlbOutput flattened(Step merge, List<ResolvedPart> parts, ImageConfig config) {
        LlbOutput files = null;
        for (ResolvedPart part : parts) {
            files = compile(part.step(), List.of(part), new ImageState(files, config));
        }
        return scope.add(new FileOpBuilder(null).copy(files, FileOpBuilder.copying("/", "/")), merge);
    }

    private LlbOutput scripted(Step merge, ResolvedPart first, ImageState parent) {
        Run firstRun = merge.runs().get(0);
        ImageConfig config = parent.config();
        MergeScript script = new MergeScript(merge, config.runDefaults(), MergeScript.Stager.LLB);
        ExecOpBuilder op = new ExecOpBuilder(scope, merge, parent, firstRun)
                .scripts(script.scripts())
                .environment(config.resolve(firstRun).sandboxEnvironment());
        boolean startsAtRoot = !(first.step().action() instanceof Run)
                || (first.workdir() != null && WorkingDirectory.startsInside(config.resolve(firstRun)));
        if (startsAtRoot) {
            // The engine would make the run's directory at the start, for root and before a first copy to that path.
            op.workdir("/");
        }
        Map<StagedCopy, LlbOutput> stages = new LinkedHashMap<>();
        for (StagedCopy stage : script.stages()) {
            FileOpBuilder staging = new FileOpBuilder(null);
            new FileCopies(scope)
                    .add(
                            staging,
                            stage.part(),
                            new FileCopies.Placement(stage.destination(), stage.owner(), null, stage.matchesApart()));
            LlbOutput staged = scope.add(staging, stage.part());
            stages.put(stage, staged);
            op.bind(stage.mountPoint(), staged, stage.writable());
        }
        String text = String.join("\n", script.lines());
        if (text.getBytes(UTF_8).length <= LONGEST_ARGUMENT) {
            op.args(List.of(SHELL, "-c", text));
        } else {
            LlbOutput file =
                    scope.graph().addHelper(new FileOpBuilder(null).makeFile("/script", text), "write a script");
            op.bind(ResolvedRun.OWN_MOUNTS + "merge", file, false)
                    .args(List.of(SHELL, ResolvedRun.OWN_MOUNTS + "merge/script"));
        }
        LlbOutput layer = add(op.dependOn(keys(merge.caching())), merge, 0);
        if (!startsAtRoot) {
            noteStart(layer, merge, parent);
        }
        noteMountParents(layer, merge, parent);
        stages.forEach((stage, staged) -> {
            if (parent.files() != null && mayHaveAttributes(stage.part())) {
                scope.images()
                        .mergedCopies()
                        .add(new MergedCopy(layer.vertex(), stage.part(), staged, parent.files(), stage.writable()));
            }
        });
        return layer;
    }

    private void noteMountParents(LlbOutput layer, Step merge, ImageState parent) {
        LlbOutput image = parent.files();
        if (image != null) {
            MountParents.of(merge, parent.config().runDefaults())
                    .forEach((part, path) -> scope.images()
                            .engineDirectories()
                            .add(new EngineDirectory(
                                    layer.vertex(), image, path, false, MountParents.warning(part, path))));
        }
    }

    /** Extended attributes come from images and archives, as Modus sends none from this machine. */
    private boolean mayHaveAttributes(Step part) {
        return part.action() instanceof Copy copy
                && (copy.options().unpack()
                        || (copy.image() != null && scope.plan().folderBehind(copy.image()) == null));
    }

    /**
     * Turns {@code no_cache} into a key that is unique to this build. BuildKit's {@code ignore_cache} would also empty
     * the step's {@code with_cache} directories.
     */
    private CacheKeys keys(Caching caching) {
        List<String> texts = new ArrayList<>(caching.keys());
        if (caching.disabled()) {
            texts.add(scope.setup().buildId());
        }
        List<LlbOutput> probes = new ArrayList<>();
        for (Step probe : caching.probes()) {
            probes.add(probe(scope.plan().plain(probe)));
        }
        return new CacheKeys(texts.isEmpty() ? null : CacheKeys.markOf(texts), probes);
    }

    private LlbOutput probe(Step probe) {
        Run run = (Run) probe.action();
        ImageState parent = scope.images().image(Objects.requireNonNull(probe.parent()));
        String directory = ResolvedRun.OWN_MOUNTS + "probe";
        List<String> args =
                new ArrayList<>(List.of(SHELL, "-c", "exec \"$@\" >" + directory + CacheKeys.PROBE_OUTPUT, SHELL));
        args.addAll(parent.config().resolve(run).command());
        ExecOpBuilder op = new ExecOpBuilder(scope, probe, parent, run)
                .args(args)
                .capture(directory, OpenDirectory.in(scope.graph()))
                .dependOn(new CacheKeys(CacheKeys.markOf(List.of(scope.setup().buildId())), List.of()));
        return add(op, probe, 1);
    }

    private LlbOutput add(ExecOpBuilder op, Step step, int output) {
        return scope.add(op.op(), op.inputs(), step, output);
    }
}
