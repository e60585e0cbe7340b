package dev.modus.internal.transport.net;

import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.net.Socket;
import java.net.SocketException;
import java.net.SocketTimeoutException;
import javax.net.ssl.SSLException;
import org.jspecify.annotations.Nullable;

/**
 * Writes a large request on another thread while the caller listens for the answer. A server may refuse a body early and
 * stop reading it, and a client that only writes would see nothing but a stall.
 */
final class Upload {
    /** Writes the whole request. */
    interface Sender {
        void send() throws IOException;
    }

    private final Socket socket;
    private final Thread thread;
    private volatile boolean complete;
    private volatile boolean stopped;
    private volatile @Nullable Throwable failure;

    Upload(Socket socket, Sender sender) {
        this.socket = socket;
        this.thread = new Thread(() -> run(sender), "modus-upload");
        thread.setDaemon(true);
        thread.start();
    }

    private void run(Sender sender) {
        try {
            sender.send();
            complete = true;
        } catch (SocketException | SSLException e) {
            // The server closed the connection. The caller reads its answer, or finds that there is none.
        } catch (IOException | RuntimeException | Error e) {
            if (!stopped) {
                failure = e;
                closeAtOnce();
            }
        }
    }

    /** Closes on a thread that is interrupted, so that TLS does not wait to send its last message to a full socket. */
    private void closeAtOnce() {
        Thread closer = new Thread(
                () -> {
                    Thread.currentThread().interrupt();
                    try {
                        socket.close();
                    } catch (IOException e) {
                        // The request has failed already, for a reason that the caller reports.
                    }
                },
                "modus-upload-close");
        closer.setDaemon(true);
        closer.start();
    }

    /** Waits until the answer begins. The server's silence counts only once the request has been written. */
    void awaitAnswer(InputStream buffered) throws IOException {
        while (true) {
            boolean writing = thread.isAlive();
            try {
                buffered.mark(1);
                buffered.read();
                buffered.reset();
                return;
            } catch (SocketTimeoutException e) {
                if (!writing) {
                    throw e;
                }
            }
        }
    }

    /** Whether the whole request was written, so that the connection can carry another. */
    boolean isComplete() {
        return complete;
    }

    /** Waits for the rest of the request to be written. */
    void finish() throws IOException {
        try {
            thread.join();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new InterruptedIOException("interrupted");
        }
        throwFailure();
    }

    /** Gives up the request, closes the socket, and throws the writer's own failure if it had one. */
    void stop() throws IOException {
        stopped = true;
        thread.interrupt();
        closeAtOnce();
        throwFailure();
    }

    private void throwFailure() throws IOException {
        if (failure instanceof IOException checked) {
            throw checked;
        } else if (failure instanceof RuntimeException unchecked) {
            throw unchecked;
        } else if (failure instanceof Error error) {
            throw error;
        }
    }
}
