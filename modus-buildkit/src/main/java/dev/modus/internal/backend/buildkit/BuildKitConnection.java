package dev.modus.internal.backend.buildkit;

import dev.modus.internal.backend.buildkit.gateway.EngineText;
import dev.modus.internal.backend.buildkit.rpc.SocketChannels;
import dev.modus.internal.backend.buildkit.rpc.Threads;
import dev.modus.internal.backend.buildkit.wire.ControlApi.ListWorkersRequest;
import dev.modus.internal.backend.buildkit.wire.ControlApi.ListWorkersResponse;
import dev.modus.internal.backend.buildkit.wire.ControlApi.WorkerRecord;
import dev.modus.internal.backend.buildkit.wire.ControlGrpc;
import dev.modus.internal.backend.buildkit.wire.HealthApi.HealthCheckRequest;
import dev.modus.internal.backend.buildkit.wire.HealthApi.HealthCheckResponse;
import dev.modus.internal.backend.buildkit.wire.HealthGrpc;
import dev.modus.source.Diagnostic;
import dev.modus.source.ModusException;
import io.grpc.Channel;
import io.grpc.ManagedChannel;
import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import java.io.IOException;
import java.net.Socket;
import java.util.Objects;
import java.util.concurrent.TimeUnit;

/**
 * The one connection to an engine. A frozen engine keeps its socket open, so it is asked for a sign of life every few
 * seconds. HTTP/2's pings would not do: buildkitd hangs up on a client that sends them so often.
 */
final class BuildKitConnection implements AutoCloseable {
    private static final int CHECK_INTERVAL_SECONDS = 3;
    private static final int PATIENCE_SECONDS = 20;

    private final String name;
    private final Socket socket;
    private final ManagedChannel channel;
    private final Thread watchdog;
    private volatile boolean frozen;

    /** Takes over a socket. The name says, in messages, what is at its other end. */
    BuildKitConnection(String name, Socket socket) {
        this.name = name;
        this.socket = socket;
        GrpcWarmup.await();
        this.channel = SocketChannels.over(socket);
        this.watchdog = Threads.start("modus-watchdog", this::watch);
    }

    String name() {
        return name;
    }

    Channel channel() {
        return channel;
    }

    /** The worker that builds, which is the engine's first. */
    WorkerRecord worker() {
        try {
            ListWorkersResponse workers =
                    ControlGrpc.newBlockingStub(channel).listWorkers(ListWorkersRequest.getDefaultInstance());
            if (workers.getRecordCount() == 0) {
                throw new ModusException(Diagnostic.error(null, name + " has no worker"));
            }
            return workers.getRecord(0);
        } catch (StatusRuntimeException e) {
            String reason = frozen ? "nothing came for " + PATIENCE_SECONDS + " seconds" : reason(e);
            throw new ModusException(
                    Diagnostic.error(null, name + " does not answer: " + reason)
                            .withHelp("check that BuildKit listens there, and whether it wants TLS"),
                    e);
        }
    }

    private static String reason(StatusRuntimeException failure) {
        Throwable cause = failure.getCause();
        return cause == null ? EngineText.of(failure) : Objects.requireNonNullElse(cause.getMessage(), "it hung up");
    }

    private void watch() {
        try {
            do {
                TimeUnit.SECONDS.sleep(CHECK_INTERVAL_SECONDS);
            } while (isAlive());
        } catch (InterruptedException closed) {
            // HealthCheckRequest is left to watch.
        }
    }

    /** Whether the engine answers. A refusal is an answer too, and most engines refuse this call. */
    boolean isAlive() {
        try {
            HealthCheckResponse unused = HealthGrpc.newBlockingStub(channel)
                    .withDeadlineAfter(PATIENCE_SECONDS, TimeUnit.SECONDS)
                    .check(HealthCheckRequest.getDefaultInstance());
            return true;
        } catch (StatusRuntimeException e) {
            Status.Code code = e.getStatus().getCode();
            if (code == Status.Code.DEADLINE_EXCEEDED) {
                frozen = true;
                hangUp();
            }
            return code != Status.Code.DEADLINE_EXCEEDED && code != Status.Code.UNAVAILABLE;
        }
    }

    /** Throws unless a failed call was the engine's own answer, as opposed to an interrupt or the engine's end. */
    void requireAnswer(StatusRuntimeException failure) throws InterruptedException {
        boolean alive = isAlive();
        if (Thread.interrupted()) {
            throw new InterruptedException();
        } else if (!alive) {
            String message = frozen
                    ? name + " stopped answering: nothing came for " + PATIENCE_SECONDS + " seconds"
                    : "lost the connection to " + name;
            throw new ModusException(
                    Diagnostic.error(null, message).withHelp("check that the engine is running, then build again"),
                    failure);
        }
    }

    /** The error for a failed call that was to {@code task}. */
    ModusException explain(String task, StatusRuntimeException failure) throws InterruptedException {
        requireAnswer(failure);
        return new ModusException(
                Diagnostic.error(null, "cannot " + task + ": " + EngineText.of(failure))
                        .withNote("reported by " + name),
                failure);
    }

    /** A thread that is left blocked on the socket would delay the JVM's exit, so that is closed too. */
    private void hangUp() {
        channel.shutdownNow();
        try {
            socket.close();
        } catch (IOException ignored) {
            // It is as closed as it can be.
        }
    }

    @Override
    public void close() {
        watchdog.interrupt();
        hangUp();
    }
}
