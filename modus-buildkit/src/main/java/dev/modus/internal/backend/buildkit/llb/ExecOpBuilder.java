package dev.modus.internal.backend.buildkit.llb;

import dev.modus.build.BuildRequest.Network;
import dev.modus.internal.backend.buildkit.wire.Llb.CacheOpt;
import dev.modus.internal.backend.buildkit.wire.Llb.ExecOp;
import dev.modus.internal.backend.buildkit.wire.Llb.HostIP;
import dev.modus.internal.backend.buildkit.wire.Llb.Meta;
import dev.modus.internal.backend.buildkit.wire.Llb.Mount;
import dev.modus.internal.backend.buildkit.wire.Llb.MountType;
import dev.modus.internal.backend.buildkit.wire.Llb.NetMode;
import dev.modus.internal.backend.buildkit.wire.Llb.Op;
import dev.modus.internal.backend.buildkit.wire.Llb.ProxyEnv;
import dev.modus.internal.backend.buildkit.wire.Llb.SSHOpt;
import dev.modus.internal.backend.buildkit.wire.Llb.SecretOpt;
import dev.modus.internal.image.config.ImageConfig;
import dev.modus.internal.shell.Users;
import dev.modus.internal.util.ImagePaths;
import dev.modus.plan.Run;
import dev.modus.plan.Sandbox;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Builds an {@code ExecOp}, which runs a container. Its first output is the root file system. */
final class ExecOpBuilder {
    /** Our own mounts go here, because on some engines a mount anywhere else leaves a directory in the layer. */
    static final String MOUNTS = "/dev/.modus/";

    private static final String AGENT = MOUNTS + "ssh-agent";

    private final Inputs inputs = new Inputs();
    private final ExecOp.Builder exec = ExecOp.newBuilder();
    private final Meta.Builder meta = Meta.newBuilder();
    private final boolean ssh;

    /** A container on {@code image} with the user, directory, environment, network and mounts of a run. */
    ExecOpBuilder(LlbGraph graph, RunOptions options, ImageState image, Run run) {
        ImageConfig config = image.config();
        Sandbox sandbox = run.sandbox();
        this.ssh = sandbox.ssh();
        meta.addAllArgs(config.command(run)).setUser(config.user(run));
        workdir(config.workdir(run)).environment(config.environment(run));
        options.hosts()
                .forEach((name, address) ->
                        meta.addExtraHosts(HostIP.newBuilder().setHost(name).setIP(address)));
        if (!options.proxies().isEmpty()) {
            meta.setProxyEnv(proxies(options.proxies()));
        }
        if (sandbox.offline() || options.network() == Network.NONE) {
            exec.setNetwork(NetMode.NONE);
        } else if (options.network() == Network.HOST) {
            exec.setNetwork(NetMode.HOST);
        }
        exec.addMounts(mount("/", image.files()).setOutput(0));
        mountSandbox(graph, sandbox, config.workdir(run), Users.isRoot(config.user(run)));
        meta.setRemoveMountStubsRecursive(options.removesMountStubs()
                && !(sandbox.caches().isEmpty() && sandbox.secrets().isEmpty()));
    }

    private static ProxyEnv.Builder proxies(Map<String, String> variables) {
        return ProxyEnv.newBuilder()
                .setHttpProxy(variables.getOrDefault("HTTP_PROXY", ""))
                .setHttpsProxy(variables.getOrDefault("HTTPS_PROXY", ""))
                .setFtpProxy(variables.getOrDefault("FTP_PROXY", ""))
                .setNoProxy(variables.getOrDefault("NO_PROXY", ""))
                .setAllProxy(variables.getOrDefault("ALL_PROXY", ""));
    }

    /**
     * Adds the caches, secrets and SSH agent. Mounts belong to root, and we cannot know another user's id without the
     * image, so they are open to everyone when the run is not root's.
     */
    private void mountSandbox(LlbGraph graph, Sandbox sandbox, String workdir, boolean root) {
        for (String cache : sandbox.caches()) {
            String path = ImagePaths.resolve(workdir, cache);
            Mount.Builder mount = root
                    ? mount(path, null)
                    : mount(path, OpenDirectory.in(graph)).setSelector(OpenDirectory.PATH);
            exec.addMounts(mount.setMountType(MountType.CACHE)
                    .setCacheOpt(CacheOpt.newBuilder().setID(path)));
        }
        for (Sandbox.Secret secret : sandbox.secrets()) {
            exec.addMounts(mount(ImagePaths.resolve(workdir, secret.path()), null)
                    .setMountType(MountType.SECRET)
                    .setSecretOpt(SecretOpt.newBuilder().setID(secret.id()).setMode(root ? 0400 : 0444)));
        }
        if (sandbox.ssh()) {
            exec.addMounts(mount(AGENT, null)
                    .setMountType(MountType.SSH)
                    .setSSHOpt(SSHOpt.newBuilder().setID("default").setMode(root ? 0600 : 0666)));
        }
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
        List<String> all = new ArrayList<>(variables);
        if (ssh) {
            all.removeIf(variable -> variable.startsWith("SSH_AUTH_SOCK="));
            all.add("SSH_AUTH_SOCK=" + AGENT);
        }
        meta.clearEnv().addAllEnv(all);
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
            bind(MOUNTS + "probe-" + i, keys.probes().get(i), false);
        }
        if (keys.mark() != null) {
            exec.addMounts(mount(MOUNTS + keys.mark(), null).setMountType(MountType.TMPFS));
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
        return Op.newBuilder().setExec(exec.setMeta(meta));
    }
}
