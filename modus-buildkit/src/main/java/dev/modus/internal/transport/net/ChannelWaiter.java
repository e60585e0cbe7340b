package dev.modus.internal.transport.net;

import java.io.Closeable;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.net.SocketException;
import java.net.SocketTimeoutException;
import java.nio.channels.CancelledKeyException;
import java.nio.channels.ClosedChannelException;
import java.nio.channels.ClosedSelectorException;
import java.nio.channels.SelectableChannel;
import java.nio.channels.Selector;
import org.jspecify.annotations.Nullable;

/** Waits on one direction of a non-blocking channel. */
final class ChannelWaiter implements Closeable {
    /** One read or write, giving the bytes moved. */
    interface Attempt {
        int run() throws IOException;
    }

    private final SelectableChannel channel;
    private final int operation;
    private @Nullable Selector selector;

    ChannelWaiter(SelectableChannel channel, int operation) throws IOException {
        this.channel = channel.configureBlocking(false);
        this.operation = operation;
    }

    /** Repeats the attempt until it moves at least one byte or reaches the end of the stream. */
    int transfer(Attempt attempt, IdleTimeout idleTimeout) throws IOException {
        long interval = idleTimeout.interval().toMillis();
        boolean expired = false;
        while (true) {
            if (Thread.currentThread().isInterrupted()) {
                throw new InterruptedIOException("interrupted");
            }
            try {
                int moved = attempt.run();
                if (moved != 0) {
                    return moved;
                } else if (expired && !idleTimeout.renewed().getAsBoolean()) {
                    break;
                }
                long start = System.nanoTime();
                expired = selector().select(key -> {}, interval) == 0
                        && interval > 0
                        && (System.nanoTime() - start) / 1_000_000 >= interval / 2;
            } catch (ClosedChannelException | ClosedSelectorException | CancelledKeyException e) {
                throw fault("the connection is closed", e);
            } catch (IOException e) {
                throw fault(String.valueOf(e.getMessage()), e);
            }
        }
        throw new SocketTimeoutException("no answer in " + Math.max(1, interval / 1000) + " s");
    }

    /** The type tells callers that the network failed, and not a disk. */
    private static SocketException fault(String message, Exception cause) {
        SocketException fault = new SocketException(message);
        fault.initCause(cause);
        return fault;
    }

    private synchronized Selector selector() throws IOException {
        if (selector == null) {
            if (!channel.isOpen()) {
                throw new ClosedChannelException();
            }
            selector = Selector.open();
            channel.register(selector, operation);
        }
        return selector;
    }

    @Override
    public synchronized void close() throws IOException {
        channel.close();
        if (selector != null) {
            selector.close();
        }
    }
}
