package dev.modus.internal.transport.net;

import dev.modus.internal.util.BulkInputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.SocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.ReadableByteChannel;
import java.nio.channels.SelectableChannel;
import java.nio.channels.SelectionKey;
import java.nio.channels.SocketChannel;
import java.nio.channels.WritableByteChannel;
import java.time.Duration;

/**
 * A connected socket over a reading and a writing channel, which may be the same. Unlike the JDK's socket, it can be a
 * Unix socket or a pipe, an interrupt ends a wait, and writes time out as reads do. One thread may read while another
 * writes.
 */
class ChannelSocket extends Socket {
    // Writes are limited in size, since the JDK copies the whole buffer to native memory before each attempt.
    private static final int LARGEST_TRANSFER = 1 << 17;
    private static final InetSocketAddress NOWHERE = new InetSocketAddress(InetAddress.getLoopbackAddress(), 0);

    private final ReadableByteChannel source;
    private final WritableByteChannel sink;
    private final ChannelWaiter readable;
    private final ChannelWaiter writable;
    private final IdleTimeout idleTimeout;
    private final Closeable peer;
    private volatile int readTimeout;
    private volatile boolean outputShut;
    private volatile int lookahead = -1;

    <R extends SelectableChannel & ReadableByteChannel, W extends SelectableChannel & WritableByteChannel>
            ChannelSocket(R source, W sink, IdleTimeout idleTimeout, Closeable peer) throws IOException {
        this.source = source;
        this.sink = sink;
        this.readable = new ChannelWaiter(source, SelectionKey.OP_READ);
        this.writable = new ChannelWaiter(sink, SelectionKey.OP_WRITE);
        this.idleTimeout = idleTimeout;
        this.peer = peer;
    }

    /** Is called when the input ends. A subclass that knows why its peer left can throw that reason here. */
    void atEndOfInput() throws IOException {}

    /** Waits for the next byte and leaves it to be read. Returns false if the input ends instead. */
    boolean awaitInput() throws IOException {
        lookahead = getInputStream().read();
        return lookahead >= 0;
    }

    @Override
    public InputStream getInputStream() {
        return new BulkInputStream() {
            @Override
            protected int readSome(byte[] bytes, int offset, int length) throws IOException {
                if (lookahead >= 0) {
                    bytes[offset] = (byte) lookahead;
                    lookahead = -1;
                    return 1;
                }
                ByteBuffer buffer = ByteBuffer.wrap(bytes, offset, Math.min(length, LARGEST_TRANSFER));
                int read = readable.transfer(
                        () -> source.read(buffer),
                        readTimeout == 0 ? idleTimeout : IdleTimeout.of(Duration.ofMillis(readTimeout)));
                if (read < 0) {
                    atEndOfInput();
                }
                return read;
            }

            @Override
            public void close() throws IOException {
                ChannelSocket.this.close();
            }
        };
    }

    @Override
    public OutputStream getOutputStream() {
        return new OutputStream() {
            @Override
            public void write(int value) throws IOException {
                write(new byte[] {(byte) value});
            }

            @Override
            public void write(byte[] bytes, int offset, int length) throws IOException {
                for (int sent = 0; sent < length; ) {
                    ByteBuffer buffer =
                            ByteBuffer.wrap(bytes, offset + sent, Math.min(length - sent, LARGEST_TRANSFER));
                    sent += writable.transfer(() -> sink.write(buffer), idleTimeout);
                }
            }

            @Override
            public void close() throws IOException {
                ChannelSocket.this.close();
            }
        };
    }

    @Override
    public void shutdownOutput() throws IOException {
        outputShut = true;
        if (sink instanceof SocketChannel duplex) {
            duplex.shutdownOutput();
        } else {
            writable.close();
        }
    }

    @Override
    public boolean isOutputShutdown() {
        return outputShut;
    }

    @Override
    public void shutdownInput() {
        // TLS asks for this just before it closes the socket.
    }

    @Override
    public synchronized void close() throws IOException {
        try (peer;
                readable;
                writable) {
            super.close();
        }
    }

    @Override
    public synchronized void setSoTimeout(int milliseconds) {
        readTimeout = milliseconds;
    }

    /** Reports no timeout, because TLS would spend a whole one on closing, waiting for the peer to close too. */
    @Override
    public synchronized int getSoTimeout() {
        return 0;
    }

    @Override
    public int getSoLinger() {
        return -1;
    }

    @Override
    public void setTcpNoDelay(boolean on) {
        // A TCP channel has this option set already, and other channels do not have it.
    }

    @Override
    public boolean isConnected() {
        return true;
    }

    @Override
    public InetAddress getInetAddress() {
        return NOWHERE.getAddress();
    }

    @Override
    public SocketAddress getRemoteSocketAddress() {
        return NOWHERE;
    }

    @Override
    public SocketAddress getLocalSocketAddress() {
        return NOWHERE;
    }

    @Override
    public String toString() {
        return source.toString();
    }
}
