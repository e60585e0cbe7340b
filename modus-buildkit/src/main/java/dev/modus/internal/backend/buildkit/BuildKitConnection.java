package dev.modus.internal.backend.buildkit;

import dev.modus.internal.backend.buildkit.gateway.EngineText;
import dev.modus.internal.backend.buildkit.rpc.CallLog;
import dev.modus.internal.backend.buildkit.rpc.SocketChannels;
import dev.modus.internal.backend.buildkit.wire.ControlApi.ListWorkersRequest;
import dev.modus.internal.backend.buildkit.wire.ControlApi.ListWorkersResponse;
import dev.modus.internal.backend.buildkit.wire.ControlApi.WorkerRecord;
import dev.modus.internal.backend.buildkit.wire.ControlGrpc;
import dev.modus.internal.backend.buildkit.wire.HealthApi.HealthCheckRequest;
import dev.modus.internal.backend.buildkit.wire.HealthApi.HealthCheckResponse;
import dev.modus.internal.backend.buildkit.wire.HealthGrpc;
import dev.modus.internal.concurrent.Threads;
import dev.modus.internal.transport.net.RequestLog;
import dev.modus.source.Diagnostic;
import dev.modus.source.ModusException;
import io.grpc.Channel;
import io.grpc.ClientInterceptors;
import io.grpc.ManagedChannel;
import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import java.io.IOException;
import java.net.Socket;
import java.net.SocketTimeoutException;
import java.util.Objects;
import java.util.concurrent.TimeUnit;

/**
 * The connection to an engine. A frozen engine keeps its socket open, so a watchdog sends a health check every few
 * seconds. We cannot use HTTP/2 pings, because buildkitd disconnects a client that pings so often.
 */
final class BuildKitConnection implements AutoCloseable {
    private static final int CHECK_INTERVAL_SECONDS = 3;
    private static final int TIMEOUT_SECONDS = 20;

    private final String name;
    private final Socket socket;
    private final ManagedChannel channel;
    private final Channel logged;
    private final Thread watchdog;
    private volatile boolean frozen;

    BuildKitConnection(String name, Socket socket) {
        this(name, socket, RequestLog.SILENT);
    }

    /** Takes ownership of the socket. {@code name} describes the engine in error messages. */
    BuildKitConnection(String name, Socket socket, RequestLog log) {
        this.name = name;
        this.socket = socket;
        GrpcWarmup.await();
        this.channel = SocketChannels.over(socket);
        this.logged =
                log.equals(RequestLog.SILENT) ? channel : ClientInterceptors.intercept(channel, new CallLog(name, log));
        this.watchdog = Threads.start("modus-watchdog", this::watch);
    }

    String name() {
        return name;
    }

    Channel channel() {
        return logged;
    }

    /** The engine's first worker, which is the one that runs builds. */
    WorkerRecord worker() {
        try {
            ListWorkersResponse workers =
                    ControlGrpc.newBlockingStub(logged).listWorkers(ListWorkersRequest.getDefaultInstance());
            if (workers.getRecordCount() == 0) {
                throw new ModusException(Diagnostic.error(null, name + " has no worker"));
            }
            return workers.getRecord(0);
        } catch (StatusRuntimeException e) {
            String reason = frozen ? "nothing came for " + TIMEOUT_SECONDS + " seconds" : reason(e);
            throw new ModusException(
                    Diagnostic.error(null, name + " does not answer: " + reason)
                            .withHelp("check that BuildKit listens there, and whether it wants TLS"),
                    frozen ? new SocketTimeoutException(reason) : e);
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
            // The connection was closed, so the watchdog ends.
        }
    }

    /** Whether the engine answers a health check. Most engines reject the call, which also counts as an answer. */
    boolean isAlive() {
        try {
            HealthCheckResponse unused = HealthGrpc.newBlockingStub(channel)
                    .withDeadlineAfter(TIMEOUT_SECONDS, TimeUnit.SECONDS)
                    .check(HealthCheckRequest.getDefaultInstance());
            return true;
        } catch (StatusRuntimeException e) {
            Status.Code code = e.getStatus().getCode();
            if (code == Status.Code.DEADLINE_EXCEEDED) {
                frozen = true;
                disconnect();
            }
            return code != Status.Code.DEADLINE_EXCEEDED && code != Status.Code.UNAVAILABLE;
        }
    }

    /** Throws if a call failed because of an interrupt or a lost engine. Returns if the engine sent the error. */
    void requireAnswer(StatusRuntimeException failure) throws InterruptedException {
        boolean alive = isAlive();
        if (Thread.interrupted()) {
            throw new InterruptedException();
        } else if (!alive) {
            String message = frozen
                    ? name + " stopped answering: nothing came for " + TIMEOUT_SECONDS + " seconds"
                    : "lost the connection to " + name;
            throw new ModusException(
                    Diagnostic.error(null, message).withHelp("check that the engine is running, then build again"),
                    failure);
        }
    }

    /** The error to show for a failed call. {@code task} completes the phrase "cannot ...". */
    ModusException explain(String task, StatusRuntimeException failure) throws InterruptedException {
        requireAnswer(failure);
        return new ModusException(
                Diagnostic.error(null, "cannot " + task + ": " + EngineText.of(failure))
                        .withNote("reported by " + name),
                failure);
    }

    /** Closes the socket as well as the channel, because a thread blocked on it would delay the JVM's exit. */
    private void disconnect() {
        channel.shutdownNow();
        try {
            socket.close();
        } catch (IOException ignored) {
            // The connection is no longer needed, so a failure to close it does no harm.
        }
    }

    @Override
    public void close() {
        watchdog.interrupt();
        disconnect();
    }
}
