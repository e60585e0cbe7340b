package dev.modus.internal.backend.stepwise.docker;

import dev.modus.internal.concurrent.Threads;
import dev.modus.internal.files.tree.Owner;
import dev.modus.internal.image.oci.TempPath;
import java.io.IOException;
import java.net.StandardProtocolFamily;
import java.net.UnixDomainSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;

/**
 * A socket that leads to the user's SSH agent. A mount keeps the owner and the mode of its source, and those of the agent's
 * own socket are not ours to change. The socket lies in a private folder, so its mode matters only where it is mounted.
 */
final class AgentRelay implements AutoCloseable {
    private static final int BUFFER_SIZE = 8192;

    private final TempPath folder = TempPath.in(Path.of(System.getProperty("java.io.tmpdir")));
    private final ServerSocketChannel server;

    AgentRelay() throws IOException {
        this.server = ServerSocketChannel.open(StandardProtocolFamily.UNIX);
    }

    /** Starts to relay, and gives the socket's path. */
    Path listen(Path agent) throws IOException {
        Files.createDirectory(
                folder.path(), PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rwx------")));
        server.bind(UnixDomainSocketAddress.of(socket()));
        Threads.start("modus-agent", () -> serve(agent));
        return socket();
    }

    /** Gives the socket an owner and a mode. If only root could give it that owner, it is opened to all, and this is false. */
    boolean setAccess(Owner owner, int mode) throws IOException {
        try {
            Files.setAttribute(socket(), "unix:mode", mode);
            // Root in the container can use the socket whoever owns it.
            if (!owner.equals(Owner.ROOT)) {
                Files.setAttribute(socket(), "unix:gid", (int) owner.gid());
                Files.setAttribute(socket(), "unix:uid", (int) owner.uid());
            }
            return true;
        } catch (IOException e) {
            Files.setAttribute(socket(), "unix:mode", 0666);
            return false;
        }
    }

    private Path socket() {
        return folder.path().resolve("agent").toAbsolutePath();
    }

    private void serve(Path agent) {
        try {
            while (true) {
                SocketChannel client = server.accept();
                Threads.start("modus-agent", () -> connect(client, agent));
            }
        } catch (IOException e) {
            // The step is over, and the socket was closed.
        }
    }

    private static void connect(SocketChannel client, Path agent) {
        try (client;
                SocketChannel upstream = SocketChannel.open(UnixDomainSocketAddress.of(agent))) {
            Threads.start("modus-agent", () -> forward(client, upstream));
            forward(upstream, client);
        } catch (IOException e) {
            // The client sees its connection close, and reports that in the step's log.
        }
    }

    private static void forward(SocketChannel from, SocketChannel to) {
        ByteBuffer buffer = ByteBuffer.allocate(BUFFER_SIZE);
        try {
            while (from.read(buffer.clear()) >= 0) {
                to.write(buffer.flip());
            }
            to.shutdownOutput();
        } catch (IOException e) {
            // One side has left, which ends the other direction too.
        }
    }

    @Override
    public void close() {
        try (folder) {
            server.close();
        } catch (IOException e) {
            // The socket's file is gone, so nothing can connect to it.
        }
    }
}
