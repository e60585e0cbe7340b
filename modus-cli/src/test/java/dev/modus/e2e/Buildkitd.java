package dev.modus.e2e;

import java.nio.file.Files;
import java.nio.file.Path;

/**
 * A standalone builder on a loopback port. It is a real buildkitd if that program is on {@code PATH}, and otherwise an
 * engine's BuildKit behind a relay. A test that must hold on both reads its images from an output or a registry.
 */
final class Buildkitd implements AutoCloseable {
    private final Engine engine;
    private final SocketRelay relay;
    // Null when the engine's BuildKit stands in.
    private final Running daemon;

    private Buildkitd(Engine engine, SocketRelay relay, Running daemon) {
        this.engine = engine;
        this.relay = relay;
        this.daemon = daemon;
    }

    /** A builder in the engine's network, which takes its bases from the engine's registry. */
    static Buildkitd beside(Engine engine) {
        if (!Command.of().finds("buildkitd")) {
            return new Buildkitd(engine, SocketRelay.buildkitd(engine), null);
        }
        Path dir = Io.tempDir();
        Path socket = dir.resolve("buildkitd.sock");
        Path config = Io.get(() -> Files.writeString(dir.resolve("buildkitd.toml"), """
                [registry."docker.io"]
                mirrors = ["%1$s"]
                [registry."%1$s"]
                http = true
                """.formatted(engine.registry())));
        // In namespaces of its own, its steps and mounts end with it. The engine's PATH has runc.
        Running daemon = Command.shell("mount -t tmpfs tmpfs /run; exec buildkitd \"$0\" \"$@\"")
                .args("--root", dir.resolve("data"), "--config", config, "--addr", "unix://" + socket)
                .args("--oci-worker=true", "--oci-worker-net=host", "--containerd-worker=false")
                .under("unshare", "--mount", "--pid", "--kill-child", "--mount-proc")
                .under("nsenter", "--net=/proc/" + engine.pid() + "/ns/net")
                .env("PATH", engine.environment().get("PATH"))
                .start()
                .awaitOutput("running server on");
        return new Buildkitd(engine, SocketRelay.to(socket), daemon);
    }

    int port() {
        return relay.port();
    }

    /** As in {@code --builder}. */
    String address() {
        return relay.address();
    }

    /** Kills the process that builds. That may be the engine, so the engine must be one that the test started. */
    void kill() {
        if (daemon == null) {
            Running.signal("KILL", engine.pid());
        } else {
            daemon.close();
        }
    }

    @Override
    public void close() {
        relay.close();
        if (daemon != null) {
            daemon.close();
        }
    }
}
