package dev.modus.internal.backend.buildkit.llb;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.modus.internal.backend.buildkit.wire.Llb.FileActionCopy;
import dev.modus.internal.image.config.ImageConfig;
import dev.modus.internal.image.oci.Digest;
import dev.modus.internal.shell.MergeScript;
import dev.modus.internal.shell.StagedCopy;
import dev.modus.internal.step.ResolvedPart;
import dev.modus.internal.step.ResolvedRun;
import dev.modus.internal.step.UserGroup;
import dev.modus.internal.step.WorkingDirectory;
import dev.modus.internal.util.ImagePaths;
import dev.modus.internal.util.Text;
import dev.modus.plan.Caching;
import dev.modus.plan.Copy;
import dev.modus.plan.Layer;
import dev.modus.plan.Platform;
import dev.modus.plan.Run;
import dev.modus.plan.Step;
import dev.modus.source.Diagnostic;
import dev.modus.source.ModusException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Compiles runs, copies and merges, each to ops that add exactly one layer. */
final class LayerCompiler {
    private static final String SHELL = "/bin/sh";
    /** Linux takes no argument over 128 KiB. */
    private static final int LONGEST_ARGUMENT = 120_000;

    private final LlbGraph graph;
    private final Platform platform;
    private final LlbCompiler.Setup setup;
    private final Function<Step, ImageState> images;
    private final List<NamedOwner> namedOwners = new ArrayList<>();

    LayerCompiler(LlbGraph graph, Platform platform, LlbCompiler.Setup setup, Function<Step, ImageState> images) {
        this.graph = graph;
        this.platform = platform;
        this.setup = setup;
        this.images = images;
    }

    List<NamedOwner> namedOwners() {
        return namedOwners;
    }

    LlbOutput compile(Step step, ImageState parent) {
        return compile(step, WorkingDirectory.parts(step, parent.config().runDefaults()), parent);
    }

    private LlbOutput compile(Step step, List<ResolvedPart> parts, ImageState parent) {
        return switch (((Layer) step.action()).kind()) {
            case RUN -> run(step, parts, parent);
            case COPY -> copies(step, parts, parent);
            case WRITE, MKDIR ->
                throw new ModusException(Diagnostic.error(step.span(), "this builder cannot do " + step));
            case MERGE -> merge(step, parts, parent);
        };
    }

    /** The engine makes only the directory that a run starts in, and only for the run's user. Any other takes a script. */
    private LlbOutput run(Step step, List<ResolvedPart> parts, ImageState parent) {
        if (parts.get(0).workdir() != null) {
            return scripted(step, parts.get(0), parent);
        }
        ExecOpBuilder op =
                new ExecOpBuilder(graph, setup.runs(), parent, step.runs().get(0));
        return add(op.dependOn(keys(step.caching())), step, 0);
    }

    private LlbOutput merge(Step merge, List<ResolvedPart> parts, ImageState parent) {
        if (merge.runs().isEmpty()) {
            return copies(merge, parts, parent);
        } else if (parts.size() == 1) {
            return run(merge, parts, parent);
        }
        return parent.files() == null
                ? flattened(merge, parts, parent.config())
                : scripted(merge, parts.get(0), parent);
    }

    private LlbOutput copies(Step step, List<ResolvedPart> parts, ImageState parent) {
        FileOpBuilder op = new FileOpBuilder(parent.files());
        List<NamedCopy> named = new ArrayList<>();
        // Some engines cannot look up a name that an earlier action of the same op added. So after a copy that may have
        // changed the account files, the copies so far are repeated in an op of their own, and names are looked up
        // there.
        LlbOutput accounts = parent.files();
        FileOpBuilder repeated = new FileOpBuilder(accounts);
        boolean accountsChanged = false;
        for (ResolvedPart part : parts) {
            Copy copy = (Copy) part.step().action();
            String destination = ImagePaths.resolveDestination(parent.config().workdir(), copy.destination());
            String owner = copy.owner();
            if (owner != null && !UserGroup.parse(owner).isNumeric()) {
                if (accountsChanged) {
                    accounts = add(repeated, step);
                    repeated = new FileOpBuilder(accounts);
                    accountsChanged = false;
                }
                named.add(new NamedCopy(part.step(), owner, accounts));
            }
            for (FileOpBuilder each : List.of(op, repeated)) {
                if (part.workdir() != null) {
                    each.makeDirectory(part.workdir(), accounts);
                }
                each.copy(source(copy), copying(copy, destination), copy, owner, accounts);
            }
            accountsChanged |= "/etc/passwd".startsWith(destination) || destination.equals("/etc/group");
        }
        LlbOutput layer = add(op.dependOn(keys(step.caching())), step);
        for (NamedCopy copy : named) {
            namedOwners.add(new NamedOwner(layer.vertex(), copy.part(), copy.owner(), copy.accounts()));
        }
        return layer;
    }

    private record NamedCopy(
            Step part, String owner, @Nullable LlbOutput accounts) {}

    /**
     * Compiles a merge on the empty image, which has no shell to run a script. The parts are built one by one, and the
     * result is copied into a single layer.
     */
    private LlbOutput flattened(Step merge, List<ResolvedPart> parts, ImageConfig config) {
        LlbOutput files = null;
        for (ResolvedPart part : parts) {
            files = compile(part.step(), List.of(part), new ImageState(files, config));
        }
        return add(new FileOpBuilder(null).copy(files, FileOpBuilder.copying("/", "/")), merge);
    }

    private LlbOutput scripted(Step merge, ResolvedPart first, ImageState parent) {
        Run firstRun = merge.runs().get(0);
        ImageConfig config = parent.config();
        MergeScript script = new MergeScript(merge, config.runDefaults(), MergeScript.Stager.LLB);
        ExecOpBuilder op = new ExecOpBuilder(graph, setup.runs(), parent, firstRun)
                .environment(config.resolve(firstRun).sandboxEnvironment());
        if (first.step().action() instanceof Copy
                || (first.workdir() != null && WorkingDirectory.startsInside(config.resolve(firstRun)))) {
            // The engine would make the run's directory at the start, for root and before a first copy to that path.
            op.workdir("/");
        }
        for (StagedCopy stage : script.stages()) {
            Copy copy = (Copy) stage.part().action();
            FileActionCopy.Builder files = copying(copy, stage.destination()).setDirCopyContents(!stage.matchesApart());
            FileOpBuilder staging = new FileOpBuilder(null).copy(source(copy), files, copy, stage.owner(), null);
            op.bind(stage.mountPoint(), add(staging, stage.part()), stage.writable());
        }
        String text = String.join("\n", script.lines());
        if (text.getBytes(UTF_8).length <= LONGEST_ARGUMENT) {
            op.args(List.of(SHELL, "-c", text));
        } else {
            LlbOutput file = graph.addHelper(new FileOpBuilder(null).makeFile("/script", text), "write a script");
            op.bind(ResolvedRun.OWN_MOUNTS + "merge", file, false)
                    .args(List.of(SHELL, ResolvedRun.OWN_MOUNTS + "merge/script"));
        }
        return add(op.dependOn(keys(merge.caching())), merge, 0);
    }

    private @Nullable LlbOutput source(Copy copy) {
        return copy.image() == null
                ? setup.context()
                : images.apply(copy.image()).files();
    }

    private FileActionCopy.Builder copying(Copy copy, String destination) {
        String start =
                copy.image() == null ? "/" : images.apply(copy.image()).config().workdir();
        return FileOpBuilder.copying(ImagePaths.resolve(start, copy.source()), destination);
    }

    /**
     * Turns {@code no_cache} into a key that is unique to this build. BuildKit's {@code ignore_cache} would also empty
     * the step's {@code with_cache} directories.
     */
    private CacheKeys keys(Caching caching) {
        List<String> texts = new ArrayList<>(caching.keys());
        if (caching.disabled()) {
            texts.add(setup.buildId());
        }
        List<LlbOutput> probes = new ArrayList<>();
        for (Step probe : caching.probes()) {
            probes.add(probe(probe));
        }
        return new CacheKeys(texts.isEmpty() ? null : mark(texts), probes);
    }

    private static String mark(List<String> texts) {
        return "key-" + Digest.of(Text.literal("", texts).getBytes(UTF_8)).hex();
    }

    private LlbOutput probe(Step probe) {
        Run run = (Run) probe.action();
        ImageState parent = images.apply(Objects.requireNonNull(probe.parent()));
        String directory = ResolvedRun.OWN_MOUNTS + "probe";
        List<String> args =
                new ArrayList<>(List.of(SHELL, "-c", "exec \"$@\" >" + directory + CacheKeys.PROBE_OUTPUT, SHELL));
        args.addAll(parent.config().resolve(run).command());
        ExecOpBuilder op = new ExecOpBuilder(graph, setup.runs(), parent, run)
                .args(args)
                .capture(directory, OpenDirectory.in(graph))
                .dependOn(new CacheKeys(mark(List.of(setup.buildId())), List.of()));
        return add(op, probe, 1);
    }

    private LlbOutput add(FileOpBuilder op, Step step) {
        return new LlbOutput(graph.add(op.op(), op.inputs(), platform, step), 0);
    }

    private LlbOutput add(ExecOpBuilder op, Step step, int output) {
        return new LlbOutput(graph.add(op.op(), op.inputs(), platform, step), output);
    }
}
