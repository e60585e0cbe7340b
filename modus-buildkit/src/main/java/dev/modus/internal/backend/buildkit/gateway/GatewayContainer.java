package dev.modus.internal.backend.buildkit.gateway;

import dev.modus.build.UserTerminal;
import dev.modus.internal.backend.ShellContainer;
import dev.modus.internal.backend.buildkit.wire.ContainerApi.InitMessage;
import dev.modus.internal.backend.buildkit.wire.ContainerApi.NewContainerRequest;
import dev.modus.internal.backend.buildkit.wire.ContainerApi.NewContainerResponse;
import dev.modus.internal.backend.buildkit.wire.ContainerApi.ReleaseContainerRequest;
import dev.modus.internal.backend.buildkit.wire.ContainerApi.ReleaseContainerResponse;
import dev.modus.internal.backend.buildkit.wire.LLBBridgeGrpc;
import dev.modus.internal.backend.buildkit.wire.Llb.Meta;
import dev.modus.internal.concurrent.Threads;
import dev.modus.internal.transport.engine.EngineContainers.Invocation;
import dev.modus.internal.util.Text;
import dev.modus.source.Diagnostic;
import dev.modus.source.ModusException;
import io.grpc.Channel;
import io.grpc.StatusRuntimeException;
import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;

/** A container within a job. Its changes go nowhere, except for those to a cache that it may write to. */
final class GatewayContainer implements ShellContainer {
    private static final int RELEASE_SECONDS = 15;

    private final Channel channel;
    private final String id;
    private final List<GatewayProcess> processes = new ArrayList<>();

    GatewayContainer(Channel channel, NewContainerRequest request) {
        this.channel = channel;
        this.id = request.getContainerID();
        NewContainerResponse unused = LLBBridgeGrpc.newBlockingStub(channel).newContainer(request);
    }

    @Override
    public boolean start(List<String> command, Predicate<byte[]> isReady) throws InterruptedException {
        try {
            GatewayProcess main = begin(new Invocation(command, List.of(), "/", ""), false);
            for (byte[] chunk = main.read(); chunk != null; chunk = main.read()) {
                if (isReady.test(chunk)) {
                    return true;
                }
            }
            return false;
        } catch (IOException e) {
            throw fault(e);
        }
    }

    @Override
    public void interact(Invocation process, UserTerminal terminal) throws InterruptedException {
        try {
            GatewayProcess shell = begin(process, true);
            Closeable raw = terminal.makeRaw(() -> shell.resize(terminal));
            try (raw) {
                shell.resize(terminal);
                Threads.start("modus-keys", () -> shell.feed(terminal.input()));
                for (byte[] chunk = shell.read(); chunk != null; chunk = shell.read()) {
                    terminal.output().write(chunk);
                    terminal.output().flush();
                }
            }
            shell.requireStarted();
        } catch (IOException e) {
            throw fault(e);
        }
    }

    private GatewayProcess begin(Invocation invocation, boolean tty) throws IOException {
        GatewayProcess process = new GatewayProcess(channel, id + "-" + processes.size());
        processes.add(process);
        // With an open input and no terminal, the engine would never report that a program is missing.
        process.start(InitMessage.newBuilder()
                .setContainerID(id)
                .addAllFds(tty ? List.of(0, 1, 2) : List.of(1, 2))
                .setTty(tty)
                .setMeta(Meta.newBuilder()
                        .addAllArgs(invocation.command())
                        .addAllEnv(invocation.environment())
                        .setCwd(invocation.workdir())
                        .setUser(invocation.user())));
        return process;
    }

    private static ModusException fault(IOException cause) throws InterruptedException {
        if (Thread.interrupted()) {
            throw new InterruptedException();
        }
        String reason =
                cause.getCause() instanceof StatusRuntimeException call ? EngineText.of(call) : Text.reason(cause);
        return new ModusException(Diagnostic.error(null, "cannot run the shell: " + reason), cause);
    }

    /** The streams go first, because the engine waits for a process's input to end before it lets go of a container. */
    @Override
    public void close() {
        processes.forEach(GatewayProcess::close);
        try {
            ReleaseContainerResponse unused = LLBBridgeGrpc.newBlockingStub(channel)
                    .withDeadlineAfter(RELEASE_SECONDS, TimeUnit.SECONDS)
                    .releaseContainer(ReleaseContainerRequest.newBuilder()
                            .setContainerID(id)
                            .build());
        } catch (StatusRuntimeException e) {
            // The engine reports here how the processes ended. It also releases the container when the job ends.
        }
    }
}
