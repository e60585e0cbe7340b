package dev.modus.internal.transport.net;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.io.OutputStream;
import java.net.ConnectException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.SocketException;
import java.net.StandardSocketOptions;
import java.net.UnixDomainSocketAddress;
import java.net.UnknownHostException;
import java.nio.channels.Channels;
import java.nio.channels.Pipe;
import java.nio.channels.SocketChannel;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;

/** Opens sockets whose waits end on an interrupt or a stall. They throw {@link SocketException}s and time-outs. */
public final class Sockets {
    /** Copies the peer's output until it ends, and throws if the peer failed. */
    public interface PeerOutput {
        void copyTo(OutputStream out) throws IOException, InterruptedException;
    }

    private static final int CONNECT_TIMEOUT_MILLIS = 10_000;

    private Sockets() {}

    public static Socket unix(Path path, IdleTimeout idleTimeout) throws IOException {
        SocketChannel channel = SocketChannel.open(UnixDomainSocketAddress.of(path));
        return new ChannelSocket(channel, channel, idleTimeout, channel);
    }

    /** Tries each of the host's addresses in turn. */
    public static Socket tcp(String host, int port, IdleTimeout idleTimeout) throws IOException {
        InetAddress[] addresses;
        try {
            addresses = InetAddress.getAllByName(host);
        } catch (UnknownHostException e) {
            throw new ConnectException("the host name " + host + " does not resolve");
        }
        String reason = "";
        for (InetAddress address : addresses) {
            SocketChannel channel = SocketChannel.open();
            try {
                channel.setOption(StandardSocketOptions.TCP_NODELAY, true);
                channel.setOption(StandardSocketOptions.SO_KEEPALIVE, true);
                channel.socket().connect(new InetSocketAddress(address, port), CONNECT_TIMEOUT_MILLIS);
                return new ChannelSocket(channel, channel, idleTimeout, channel);
            } catch (IOException e) {
                channel.close();
                reason = reason.isEmpty() ? String.valueOf(e.getMessage()) : reason;
            }
        }
        throw new ConnectException(reason);
    }

    /**
     * Returns a socket over the standard streams of a new process. If the process fails, a read throws with the text of
     * its standard error.
     */
    public static Socket command(List<String> command, Map<String, String> environment, IdleTimeout idleTimeout)
            throws IOException {
        Process process = Programs.prepare(command, environment).start();
        ByteArrayOutputStream stderr = new ByteArrayOutputStream();
        Thread listener = daemon(() -> pump(process.getErrorStream(), stderr));
        PeerOutput peerOutput = out -> {
            process.getInputStream().transferTo(out);
            if (process.waitFor(2, TimeUnit.SECONDS) && process.exitValue() != 0) {
                listener.join(1_000);
                throw new IOException(command.get(0) + " ended with exit code " + process.exitValue() + ": "
                        + stderr.toString(UTF_8).strip());
            }
        };
        return relayed(peerOutput, process.getOutputStream(), process.toHandle()::destroy, idleTimeout);
    }

    /**
     * Makes a socket out of a separate input and output.
     *
     * @param peerInput takes what is written to the socket, and is closed at its end
     * @param peer closed with the socket
     */
    public static Socket relayed(PeerOutput peerOutput, OutputStream peerInput, Closeable peer, IdleTimeout idleTimeout)
            throws IOException {
        Pipe incoming = Pipe.open();
        Pipe outgoing = Pipe.open();
        AtomicReference<IOException> fault = new AtomicReference<>();
        daemon(() -> pump(Channels.newInputStream(outgoing.source()), peerInput));
        daemon(() -> {
            try (Pipe.SinkChannel sink = incoming.sink()) {
                try {
                    peerOutput.copyTo(Channels.newOutputStream(sink));
                } catch (IOException e) {
                    // The reason is recorded before the pipe closes, so that the reader finds it at the end.
                    fault.set(e);
                }
            } catch (IOException | InterruptedException e) {
                fault.set(new InterruptedIOException(e.getMessage()));
            }
        });
        return new ChannelSocket(incoming.source(), outgoing.sink(), idleTimeout, peer) {
            @Override
            void atEndOfInput() throws IOException {
                IOException reason = fault.get();
                if (reason != null) {
                    throw new SocketException(reason.getMessage());
                }
            }
        };
    }

    /** Waits until the peer of a socket from this class sends something. Returns false if it leaves first. */
    public static boolean awaitInput(Socket socket) {
        try {
            return ((ChannelSocket) socket).awaitInput();
        } catch (IOException e) {
            return false;
        }
    }

    /** Copies on a new thread, which does not keep the JVM alive, and closes both streams at the end. */
    public static Thread pumpInBackground(InputStream from, OutputStream to) {
        return daemon(() -> pump(from, to));
    }

    /** The writing half of a socket: closing it tells the peer that no more comes, and leaves reading open. */
    public static OutputStream halfClosing(Socket socket) throws IOException {
        OutputStream out = socket.getOutputStream();
        return new OutputStream() {
            @Override
            public void write(int value) throws IOException {
                out.write(value);
            }

            @Override
            public void write(byte[] bytes, int offset, int length) throws IOException {
                out.write(bytes, offset, length);
            }

            @Override
            public void close() throws IOException {
                socket.shutdownOutput();
            }
        };
    }

    private static void pump(InputStream from, OutputStream to) {
        try (from;
                to) {
            byte[] buffer = new byte[1 << 16];
            for (int read = from.read(buffer); read >= 0; read = from.read(buffer)) {
                to.write(buffer, 0, read);
                to.flush();
            }
        } catch (IOException e) {
            // One side is gone. The reader of the other direction sees that too, and reports it.
        }
    }

    private static Thread daemon(Runnable work) {
        Thread thread = new Thread(work, "modus-relay");
        thread.setDaemon(true);
        thread.start();
        return thread;
    }
}
