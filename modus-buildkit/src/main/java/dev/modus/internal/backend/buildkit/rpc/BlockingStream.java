package dev.modus.internal.backend.buildkit.rpc;

import dev.modus.internal.concurrent.Threads;
import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import io.grpc.stub.CallStreamObserver;
import io.grpc.stub.ClientCallStreamObserver;
import io.grpc.stub.ClientResponseObserver;
import io.grpc.stub.ServerCallStreamObserver;
import io.grpc.stub.StreamObserver;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.util.ArrayDeque;
import java.util.Objects;
import java.util.Queue;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * One side of a streaming call, for blocking code. Sending blocks while the peer is not reading, so a large file never
 * piles up in the heap. The receive queue is unbounded, because each protocol here limits how far ahead its peer sends.
 *
 * @param <I> what comes in
 * @param <O> what goes out
 */
public final class BlockingStream<I, O> implements ClientResponseObserver<O, I> {
    /** How many bytes may be queued before {@link #send} blocks. */
    public static final int SEND_BUFFER = 1 << 20;

    /** The server's side of a call. An exception becomes the status of the call. */
    public interface Handler<I, O> {
        void handle(BlockingStream<I, O> call) throws IOException;
    }

    private final Queue<I> received = new ArrayDeque<>();
    // Sending has its own lock, because gRPC's callbacks take this object's lock.
    private final Object sendLock = new Object();
    private volatile @Nullable CallStreamObserver<O> outbound;
    private boolean peerFinished;
    private @Nullable Throwable endReason;

    /** Handles a call on a new thread, because gRPC's thread must stay free to signal when we may send. */
    public static <I, O> StreamObserver<I> serve(StreamObserver<O> replies, Handler<I, O> handler) {
        ServerCallStreamObserver<O> outbound = (ServerCallStreamObserver<O>) replies;
        BlockingStream<I, O> call = new BlockingStream<>();
        call.outbound = outbound;
        outbound.setOnReadyThreshold(SEND_BUFFER);
        outbound.setOnReadyHandler(call::wake);
        outbound.setOnCancelHandler(() -> call.onError(Status.CANCELLED.asException()));
        Threads.start("modus-session", () -> call.handle(handler));
        return call;
    }

    private void handle(Handler<I, O> handler) {
        try {
            handler.handle(this);
            finish();
        } catch (StatusRuntimeException e) {
            abort(e);
        } catch (IOException | RuntimeException e) {
            abort(Status.UNKNOWN.withDescription(e.getMessage()).asException());
        }
    }

    /** The next message, or null after the last. */
    public synchronized @Nullable I receive() throws IOException {
        await(() -> !received.isEmpty() || peerFinished);
        return received.poll();
    }

    public void send(O message) throws IOException {
        synchronized (sendLock) {
            await(() -> endReason == null && outbound().isReady());
            try {
                outbound().onNext(message);
            } catch (IllegalStateException e) {
                throw new IOException("the call has ended", e);
            }
        }
    }

    /** Completes the call unless it has ended. gRPC throws if a call is ended twice, as by a concurrent abort. */
    private void finish() {
        if (end(Status.OK.asException())) {
            synchronized (sendLock) {
                outbound().onCompleted();
            }
        }
    }

    /** Ends the call in both directions, and wakes whoever waits on it. */
    public void abort(Throwable reason) {
        if (end(reason)) {
            synchronized (sendLock) {
                outbound().onError(reason);
            }
        }
    }

    private synchronized void await(BooleanSupplier condition) throws IOException {
        try {
            while (!condition.getAsBoolean()) {
                if (endReason != null) {
                    throw new IOException("the call has ended", endReason);
                }
                wait();
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new InterruptedIOException();
        }
    }

    private CallStreamObserver<O> outbound() {
        return Objects.requireNonNull(outbound, "the call has not started");
    }

    private synchronized void wake() {
        notifyAll();
    }

    private synchronized boolean end(Throwable reason) {
        boolean first = endReason == null;
        endReason = first ? reason : endReason;
        notifyAll();
        return first;
    }

    @Override
    public void beforeStart(ClientCallStreamObserver<O> requests) {
        outbound = requests;
        requests.setOnReadyHandler(this::wake);
    }

    @Override
    public synchronized void onNext(I message) {
        received.add(message);
        notifyAll();
    }

    @Override
    public void onError(Throwable reason) {
        end(reason);
    }

    @Override
    public synchronized void onCompleted() {
        peerFinished = true;
        notifyAll();
    }
}
