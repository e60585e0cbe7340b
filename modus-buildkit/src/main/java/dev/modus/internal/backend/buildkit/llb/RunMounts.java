package dev.modus.internal.backend.buildkit.llb;

import dev.modus.internal.backend.buildkit.wire.Llb;
import dev.modus.internal.backend.buildkit.wire.Llb.CacheOpt;
import dev.modus.internal.backend.buildkit.wire.Llb.CacheSharingOpt;
import dev.modus.internal.backend.buildkit.wire.Llb.MountType;
import dev.modus.internal.backend.buildkit.wire.Llb.SSHOpt;
import dev.modus.internal.backend.buildkit.wire.Llb.SecretEnv;
import dev.modus.internal.backend.buildkit.wire.Llb.SecretOpt;
import dev.modus.internal.backend.buildkit.wire.Llb.TmpfsOpt;
import dev.modus.internal.step.ResolvedRun;
import dev.modus.internal.step.RunMount;
import dev.modus.internal.util.ImagePaths;
import dev.modus.internal.util.Text;
import dev.modus.plan.MountOptions;
import dev.modus.plan.Step;
import dev.modus.source.Diagnostic;
import dev.modus.source.ModusException;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Adds the mounts of a run to its op, as Docker does for {@code RUN --mount}. */
final class RunMounts {
    private static final String CACHE = "/cache";

    private final LayerScope scope;
    private final Step step;
    private final Inputs inputs;
    private final Llb.ExecOp.Builder exec;

    RunMounts(LayerScope scope, Step step, Inputs inputs, Llb.ExecOp.Builder exec) {
        this.scope = scope;
        this.step = step;
        this.inputs = inputs;
        this.exec = exec;
    }

    void add(List<RunMount> mounts) {
        for (RunMount wanted : mounts) {
            Runnable add = switch (wanted.kind()) {
                case CACHE -> () -> exec.addMounts(cache(wanted));
                case SECRET -> () -> exec.addMounts(secret(wanted));
                case SECRET_ENV -> () -> exec.addSecretenv(variable(wanted));
                case SSH -> () -> exec.addMounts(agent(wanted));
                case TMPFS -> () -> exec.addMounts(tmpfs(wanted));
                case BIND -> () -> exec.addMounts(bind(wanted));
            };
            add.run();
        }
        markSharedTrees();
    }

    /**
     * The cache key covers all that is mounted from a tree, but not which path is mounted where. So if a tree is mounted
     * twice, the name of one more mount says that.
     */
    private void markSharedTrees() {
        List<Llb.Mount> binds = exec.getMountsList().stream()
                .filter(mount -> mount.getMountType() == MountType.BIND && mount.getInput() != Inputs.NONE)
                .toList();
        if (binds.stream().map(Llb.Mount::getInput).distinct().count() < binds.size()) {
            String mark =
                    CacheKeys.markOf(binds.stream().map(Llb.Mount::getSelector).toList());
            exec.addMounts(mount(ResolvedRun.OWN_MOUNTS + "paths-" + mark, null).setMountType(MountType.TMPFS));
        }
    }

    private Llb.Mount.Builder bind(RunMount wanted) {
        if (wanted.options().readOnly()) {
            scope.require(LlbFeature.READ_ONLY_BINDS, step);
        }
        Step image = wanted.mount().image();
        LlbOutput files = scope.filesOf(image);
        String source =
                ImagePaths.resolve(scope.workdirOf(image), wanted.mount().source());
        if (files == null && !source.equals("/")) {
            throw new ModusException(Diagnostic.error(
                    step.span(), Text.quote(wanted.mount().source()) + " is not in the image that it is mounted from"));
        }
        return mount(wanted.path(), files)
                .setSelector(source)
                .setReadonly(wanted.options().readOnly());
    }

    private Llb.Mount.Builder cache(RunMount wanted) {
        CacheSharingOpt sharing = switch (wanted.options().sharing()) {
            case SHARED -> CacheSharingOpt.SHARED;
            case PRIVATE -> CacheSharingOpt.PRIVATE;
            case LOCKED -> CacheSharingOpt.LOCKED;
        };
        return cacheDirectory(wanted)
                .setMountType(MountType.CACHE)
                .setReadonly(wanted.options().readOnly())
                .setCacheOpt(CacheOpt.newBuilder().setID(wanted.id()).setSharing(sharing));
    }

    /**
     * A cache has no fields for its owner and mode. It takes those of the directory that it starts from, which
     * we make as Docker does, so that a Dockerfile shares the cache. The engine's umask applies to the mode.
     */
    private Llb.Mount.Builder cacheDirectory(RunMount cache) {
        MountOptions options = cache.options();
        if (options.uid() == null && options.gid() == null && options.mode() == null) {
            return cache.hasDefaultMode()
                    ? mount(cache.path(), null)
                    : mount(cache.path(), OpenDirectory.in(scope.graph())).setSelector(OpenDirectory.PATH);
        }
        String owner =
                Objects.requireNonNullElse(options.uid(), 0L) + ":" + Objects.requireNonNullElse(options.gid(), 0L);
        LlbOutput tree = scope.graph()
                .addHelper(new FileOpBuilder(null).makeDirectory(CACHE, cache.mode(), owner), "make a cache");
        return mount(cache.path(), tree).setSelector(CACHE);
    }

    private Llb.Mount.Builder secret(RunMount wanted) {
        return mount(wanted.path(), null)
                .setMountType(MountType.SECRET)
                .setSecretOpt(SecretOpt.newBuilder()
                        .setID(wanted.id())
                        .setUid(id(wanted.options().uid()))
                        .setGid(id(wanted.options().gid()))
                        .setMode(wanted.mode())
                        .setOptional(wanted.options().optional()));
    }

    private SecretEnv.Builder variable(RunMount wanted) {
        scope.require(LlbFeature.SECRET_VARIABLES, step);
        return SecretEnv.newBuilder()
                .setID(wanted.id())
                .setName(wanted.path())
                .setOptional(wanted.options().optional());
    }

    private Llb.Mount.Builder agent(RunMount wanted) {
        return mount(wanted.path(), null)
                .setMountType(MountType.SSH)
                .setSSHOpt(SSHOpt.newBuilder()
                        .setID(wanted.id())
                        .setUid(id(wanted.options().uid()))
                        .setGid(id(wanted.options().gid()))
                        .setMode(wanted.mode())
                        .setOptional(wanted.options().optional()));
    }

    private Llb.Mount.Builder tmpfs(RunMount wanted) {
        Llb.Mount.Builder mount = mount(wanted.path(), null)
                .setMountType(MountType.TMPFS)
                .setReadonly(wanted.options().readOnly());
        Long size = wanted.options().size();
        if (size != null) {
            scope.require(LlbFeature.TMPFS_SIZE, step);
            mount.setTmpfsOpt(TmpfsOpt.newBuilder().setSize(size));
        }
        return mount;
    }

    private static int id(@Nullable Long number) {
        return number == null ? 0 : number.intValue();
    }

    private Llb.Mount.Builder mount(String path, @Nullable LlbOutput tree) {
        return Llb.Mount.newBuilder()
                .setDest(path)
                .setInput(inputs.indexOf(tree))
                .setOutput(Inputs.NONE);
    }
}
