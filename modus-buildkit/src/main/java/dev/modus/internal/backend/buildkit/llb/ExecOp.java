package dev.modus.internal.backend.buildkit.llb;

import dev.modus.build.BuildRequest.Network;
import dev.modus.internal.backend.buildkit.wire.Llb.Command;
import dev.modus.internal.backend.buildkit.wire.Llb.Exec;
import dev.modus.internal.backend.buildkit.wire.Llb.HostEntry;
import dev.modus.internal.backend.buildkit.wire.Llb.Mount;
import dev.modus.internal.backend.buildkit.wire.Llb.Op;
import dev.modus.internal.backend.buildkit.wire.Llb.Proxies;
import dev.modus.internal.backend.buildkit.wire.Llb.SessionFile;
import dev.modus.internal.backend.buildkit.wire.Llb.SharedCache;
import dev.modus.internal.image.config.ImageConfig;
import dev.modus.internal.shell.Users;
import dev.modus.internal.util.ImagePaths;
import dev.modus.plan.Run;
import dev.modus.plan.Sandbox;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Puts together an op that runs a container. Its first output is the root file system. */
final class ExecOp {
    /** The place for mounts of our own: one anywhere else leaves a directory in the layer on some engines. */
    static final String MOUNTS = "/dev/.modus/";

    private static final String AGENT = MOUNTS + "ssh-agent";

    private final Inputs inputs = new Inputs();
    private final Exec.Builder exec = Exec.newBuilder();
    private final Command.Builder command = Command.newBuilder();
    private final boolean ssh;

    /** A container on {@code image} with the user, directory, environment, network and mounts of a run. */
    ExecOp(LlbGraph graph, RunOptions options, ImageState image, Run run) {
        ImageConfig config = image.config();
        Sandbox sandbox = run.sandbox();
        this.ssh = sandbox.ssh();
        command.addAllArgs(config.command(run)).setUser(config.user(run));
        workdir(config.workdir(run)).environment(config.environment(run));
        options.hosts()
                .forEach((name, address) ->
                        command.addHosts(HostEntry.newBuilder().setName(name).setAddress(address)));
        if (!options.proxies().isEmpty()) {
            command.setProxies(proxies(options.proxies()));
        }
        if (sandbox.offline() || options.network() == Network.NONE) {
            exec.setNetwork(Exec.Network.NONE);
        } else if (options.network() == Network.HOST) {
            exec.setNetwork(Exec.Network.HOST);
        }
        exec.addMounts(mount("/", image.files()).setOutput(0));
        mountSandbox(graph, sandbox, config.workdir(run), Users.isRoot(config.user(run)));
        command.setRemoveMountParents(options.removesMountParents()
                && !(sandbox.caches().isEmpty() && sandbox.secrets().isEmpty()));
    }

    private static Proxies.Builder proxies(Map<String, String> variables) {
        return Proxies.newBuilder()
                .setHttp(variables.getOrDefault("HTTP_PROXY", ""))
                .setHttps(variables.getOrDefault("HTTPS_PROXY", ""))
                .setFtp(variables.getOrDefault("FTP_PROXY", ""))
                .setExcept(variables.getOrDefault("NO_PROXY", ""))
                .setAll(variables.getOrDefault("ALL_PROXY", ""));
    }

    /** Mounts belong to root, and only the image knows another user's number, so for that user they are open to all. */
    private void mountSandbox(LlbGraph graph, Sandbox sandbox, String workdir, boolean root) {
        for (String cache : sandbox.caches()) {
            String path = ImagePaths.resolve(workdir, cache);
            Mount.Builder mount = root
                    ? mount(path, null)
                    : mount(path, OpenDirectory.in(graph)).setSubdirectory(OpenDirectory.PATH);
            exec.addMounts(mount.setKind(Mount.Kind.CACHE)
                    .setCache(SharedCache.newBuilder().setId(path)));
        }
        for (Sandbox.Secret secret : sandbox.secrets()) {
            exec.addMounts(mount(ImagePaths.resolve(workdir, secret.path()), null)
                    .setKind(Mount.Kind.SECRET)
                    .setSecret(SessionFile.newBuilder().setId(secret.id()).setMode(root ? 0400 : 0444)));
        }
        if (sandbox.ssh()) {
            exec.addMounts(mount(AGENT, null)
                    .setKind(Mount.Kind.SSH)
                    .setSsh(SessionFile.newBuilder().setId("default").setMode(root ? 0600 : 0666)));
        }
    }

    /** Replaces the program and its arguments. */
    ExecOp args(List<String> args) {
        command.clearArgs().addAllArgs(args);
        return this;
    }

    ExecOp workdir(String directory) {
        command.setWorkdir(directory);
        return this;
    }

    /** Replaces the environment. */
    ExecOp environment(List<String> variables) {
        List<String> all = new ArrayList<>(variables);
        if (ssh) {
            all.removeIf(variable -> variable.startsWith("SSH_AUTH_SOCK="));
            all.add("SSH_AUTH_SOCK=" + AGENT);
        }
        command.clearEnv().addAllEnv(all);
        return this;
    }

    /** Mounts a tree. If it is writable, its changes are thrown away. */
    ExecOp bind(String path, LlbOutput tree, boolean writable) {
        exec.addMounts(mount(path, tree).setReadOnly(!writable));
        return this;
    }

    /** Mounts a tree whose changes are the op's second output. */
    ExecOp capture(String path, LlbOutput tree) {
        exec.addMounts(mount(path, tree).setOutput(1));
        return this;
    }

    /** The cache goes by the content of a read-only mount, and by the path of any mount. */
    ExecOp dependOn(CacheKeys keys) {
        for (int i = 0; i < keys.probes().size(); i++) {
            bind(MOUNTS + "probe-" + i, keys.probes().get(i), false);
        }
        if (keys.mark() != null) {
            exec.addMounts(mount(MOUNTS + keys.mark(), null).setKind(Mount.Kind.TMPFS));
        }
        return this;
    }

    private Mount.Builder mount(String path, @Nullable LlbOutput tree) {
        return Mount.newBuilder().setPath(path).setInput(inputs.indexOf(tree)).setOutput(Inputs.NONE);
    }

    Inputs inputs() {
        return inputs;
    }

    Op.Builder op() {
        return Op.newBuilder().setExec(exec.setCommand(command));
    }
}
