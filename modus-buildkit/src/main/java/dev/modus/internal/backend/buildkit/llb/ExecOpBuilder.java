package dev.modus.internal.backend.buildkit.llb;

import dev.modus.build.BuildRequest.Network;
import dev.modus.internal.backend.buildkit.wire.Llb.ExecOp;
import dev.modus.internal.backend.buildkit.wire.Llb.HostIP;
import dev.modus.internal.backend.buildkit.wire.Llb.Meta;
import dev.modus.internal.backend.buildkit.wire.Llb.Mount;
import dev.modus.internal.backend.buildkit.wire.Llb.MountType;
import dev.modus.internal.backend.buildkit.wire.Llb.NetMode;
import dev.modus.internal.backend.buildkit.wire.Llb.Op;
import dev.modus.internal.backend.buildkit.wire.Llb.ProxyEnv;
import dev.modus.internal.step.ResolvedRun;
import dev.modus.internal.step.Variables;
import dev.modus.internal.step.WorkingDirectory;
import dev.modus.plan.Run;
import dev.modus.plan.Step;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Builds an {@code ExecOp}, which runs a container. Its first output is the root file system. */
final class ExecOpBuilder {

    private final Inputs inputs = new Inputs();
    private final ExecOp.Builder exec = ExecOp.newBuilder();
    private final Meta.Builder meta = Meta.newBuilder();
    private final LlbGraph graph;
    private final Map<String, String> proxies;

    /** A container on {@code image} with the user, directory, environment, network and mounts of a run. */
    ExecOpBuilder(LayerScope scope, Step step, ImageState image, Run run) {
        graph = scope.graph();
        RunOptions options = scope.setup().runs();
        ResolvedRun resolved = image.config().resolve(run);
        meta.setUser(resolved.user());
        args(resolved.command()).workdir(resolved.workdir()).environment(resolved.environment());
        options.hosts()
                .forEach((name, address) ->
                        meta.addExtraHosts(HostIP.newBuilder().setHost(name).setIP(address)));
        proxies = options.proxies();
        if (run.sandbox().offline() || options.network() == Network.NONE) {
            exec.setNetwork(NetMode.NONE);
        } else if (options.network() == Network.HOST) {
            exec.setNetwork(NetMode.HOST);
        }
        exec.addMounts(mount("/", image.files()).setOutput(0));
        new RunMounts(scope, step, inputs, exec).add(resolved.mounts());
        meta.setRemoveMountStubsRecursive(options.removesMountStubs()
                && (mayMakeParents(resolved, image) || WorkingDirectory.goesWithMounts(step, resolved)));
    }

    /**
     * Whether the engine may make directories above a mount point that must not stay. An image from scratch may lack
     * {@code /etc}, where the engine mounts files of its own. The run's directory must stay, so it does not count.
     */
    private static boolean mayMakeParents(ResolvedRun run, ImageState image) {
        return image.config().diffIds().isEmpty()
                || run.mounts().stream()
                        .filter(mount -> mount.kind() != dev.modus.plan.Mount.Kind.SECRET_ENV
                                && !mount.path().startsWith(ResolvedRun.OWN_MOUNTS))
                        .map(mount -> mount.path().substring(0, mount.path().lastIndexOf('/') + 1))
                        .anyMatch(parent -> !(run.workdir() + "/").startsWith(parent));
    }

    private ProxyEnv.Builder proxyEnv() {
        return ProxyEnv.newBuilder()
                .setHttpProxy(proxy("HTTP_PROXY"))
                .setHttpsProxy(proxy("HTTPS_PROXY"))
                .setFtpProxy(proxy("FTP_PROXY"))
                .setNoProxy(proxy("NO_PROXY"))
                .setAllProxy(proxy("ALL_PROXY"));
    }

    /** The engine sets a proxy in both letter cases and over the run's own variables, so one of those turns it off. */
    private String proxy(String upper) {
        String lower = upper.toLowerCase(Locale.ROOT);
        boolean own = Variables.isSet(meta.getEnvList(), upper) || Variables.isSet(meta.getEnvList(), lower);
        return own ? "" : proxies.getOrDefault(upper, proxies.getOrDefault(lower, ""));
    }

    /** Mounts the text of a run, if it is a script. */
    ExecOpBuilder scriptOf(Run run) {
        return run.form() == Run.Form.SCRIPT ? scripts(Map.of(run.words().get(1), run.command())) : this;
    }

    /** Mounts texts as programs, by their paths below {@link ResolvedRun#SCRIPTS}. */
    ExecOpBuilder scripts(Map<String, String> texts) {
        if (texts.isEmpty()) {
            return this;
        }
        FileOpBuilder files = new FileOpBuilder(null);
        texts.forEach((path, text) -> {
            if (path.contains("/")) {
                files.makeDirectory("/" + path.substring(0, path.lastIndexOf('/')));
            }
            files.makeFile("/" + path, text, 0755);
        });
        return bind(ResolvedRun.SCRIPTS, graph.addHelper(files, "write a script"), false);
    }

    /** Replaces the program and its arguments. */
    ExecOpBuilder args(List<String> args) {
        meta.clearArgs().addAllArgs(args);
        return this;
    }

    ExecOpBuilder workdir(String directory) {
        meta.setCwd(directory);
        return this;
    }

    /** Replaces the environment. */
    ExecOpBuilder environment(List<String> variables) {
        meta.clearEnv().addAllEnv(variables);
        return this;
    }

    /** Mounts a tree. If it is writable, its changes are thrown away. */
    ExecOpBuilder bind(String path, LlbOutput tree, boolean writable) {
        exec.addMounts(mount(path, tree).setReadonly(!writable));
        return this;
    }

    /** Mounts a tree whose changes are the op's second output. */
    ExecOpBuilder capture(String path, LlbOutput tree) {
        exec.addMounts(mount(path, tree).setOutput(1));
        return this;
    }

    /** Adds the keys as mounts. The cache key covers the content of a read-only mount and the path of every mount. */
    ExecOpBuilder dependOn(CacheKeys keys) {
        for (int i = 0; i < keys.probes().size(); i++) {
            bind(ResolvedRun.OWN_MOUNTS + "probe-" + i, keys.probes().get(i), false);
        }
        if (keys.mark() != null) {
            exec.addMounts(mount(ResolvedRun.OWN_MOUNTS + keys.mark(), null).setMountType(MountType.TMPFS));
        }
        return this;
    }

    private Mount.Builder mount(String path, @Nullable LlbOutput tree) {
        return Mount.newBuilder().setDest(path).setInput(inputs.indexOf(tree)).setOutput(Inputs.NONE);
    }

    Inputs inputs() {
        return inputs;
    }

    Op.Builder op() {
        if (!proxies.isEmpty()) {
            meta.setProxyEnv(proxyEnv());
        }
        return Op.newBuilder().setExec(exec.setMeta(meta));
    }
}
