package dev.modus.internal.backend.buildkit.rpc;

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
 * One side of a streaming call, for plain blocking code. Sending waits while the peer is not reading, which is what keeps
 * a large file out of the heap. Receiving has no such brake: each protocol here bounds what its peer sends ahead.
 *
 * @param <I> what comes in
 * @param <O> what goes out
 */
public final class BlockingStream<I, O> implements ClientResponseObserver<O, I> {
    /** How many bytes may wait to be sent before a sender has to. */
    public static final int SEND_BUFFER = 1 << 20;

    /** A server's part. An exception becomes the status of the call. */
    public interface Handler<I, O> {
        void handle(BlockingStream<I, O> call) throws IOException;
    }

    private final Queue<I> inbox = new ArrayDeque<>();
    // Apart from this object's lock, which gRPC's callbacks take.
    private final Object sending = new Object();
    private volatile @Nullable CallStreamObserver<O> outbox;
    private boolean peerFinished;
    private @Nullable Throwable ending;

    /** Answers a call on a thread of its own, since gRPC's must stay free to tell it when to send. */
    public static <I, O> StreamObserver<I> serve(StreamObserver<O> replies, Handler<I, O> handler) {
        ServerCallStreamObserver<O> outbox = (ServerCallStreamObserver<O>) replies;
        BlockingStream<I, O> call = new BlockingStream<>();
        call.outbox = outbox;
        outbox.setOnReadyThreshold(SEND_BUFFER);
        outbox.setOnReadyHandler(call::wake);
        outbox.setOnCancelHandler(() -> call.onError(Status.CANCELLED.asException()));
        Threads.start("modus-session", () -> call.answer(handler));
        return call;
    }

    private void answer(Handler<I, O> handler) {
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
        await(() -> !inbox.isEmpty() || peerFinished);
        return inbox.poll();
    }

    public void send(O message) throws IOException {
        synchronized (sending) {
            await(() -> ending == null && outbox().isReady());
            try {
                outbox().onNext(message);
            } catch (IllegalStateException e) {
                throw new IOException("the call has ended", e);
            }
        }
    }

    /** gRPC throws when a call is ended twice, and a thread that is still receiving may yet try to abort it. */
    private void finish() {
        if (end(Status.OK.asException())) {
            synchronized (sending) {
                outbox().onCompleted();
            }
        }
    }

    /** Ends the call in both directions, and wakes whoever waits on it. */
    public void abort(Throwable reason) {
        if (end(reason)) {
            synchronized (sending) {
                outbox().onError(reason);
            }
        }
    }

    private synchronized void await(BooleanSupplier condition) throws IOException {
        try {
            while (!condition.getAsBoolean()) {
                if (ending != null) {
                    throw new IOException("the call has ended", ending);
                }
                wait();
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new InterruptedIOException();
        }
    }

    private CallStreamObserver<O> outbox() {
        return Objects.requireNonNull(outbox, "the call has not started");
    }

    private synchronized void wake() {
        notifyAll();
    }

    private synchronized boolean end(Throwable reason) {
        boolean first = ending == null;
        ending = first ? reason : ending;
        notifyAll();
        return first;
    }

    @Override
    public void beforeStart(ClientCallStreamObserver<O> requests) {
        outbox = requests;
        requests.setOnReadyHandler(this::wake);
    }

    @Override
    public synchronized void onNext(I message) {
        inbox.add(message);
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
