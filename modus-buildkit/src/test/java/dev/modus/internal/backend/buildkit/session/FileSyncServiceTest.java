package dev.modus.internal.backend.buildkit.session;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.modus.build.ProgressListener;
import dev.modus.internal.backend.buildkit.rpc.BlockingStream;
import dev.modus.internal.backend.buildkit.rpc.SocketChannels;
import dev.modus.internal.backend.buildkit.rpc.SocketServers;
import dev.modus.internal.backend.buildkit.wire.FileSyncApi.Packet;
import dev.modus.internal.backend.buildkit.wire.FileSyncApi.Packet.PacketType;
import dev.modus.internal.backend.buildkit.wire.FileSyncApi.Stat;
import dev.modus.internal.backend.buildkit.wire.FileSyncGrpc;
import dev.modus.internal.files.context.BuildContext;
import dev.modus.internal.transport.net.IdleTimeout;
import dev.modus.internal.transport.net.Sockets;
import io.grpc.ManagedChannel;
import io.grpc.Metadata;
import io.grpc.Server;
import io.grpc.stub.MetadataUtils;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Asks for what no real engine does. */
class FileSyncServiceTest {
    @TempDir
    Path home;

    private Path context;
    private Server server;
    private ManagedChannel channel;

    @BeforeEach
    void serve() throws IOException {
        context = Files.createDirectories(home.resolve("context/src")).getParent();
        Files.writeString(home.resolve("outside"), "outside");
        Files.writeString(context.resolve("uncopied"), "uncopied");
        Files.writeString(context.resolve("src/a"), "a");
        Files.createSymbolicLink(context.resolve("src/link"), home.resolve("outside"));
        FileSyncService service = new FileSyncService(
                name -> BuildContext.open(context, notice -> {}).neededBy(List.of("src")), ProgressListener.SILENT);
        try (ServerSocket listener = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            channel = SocketChannels.over(new Socket(listener.getInetAddress(), listener.getLocalPort()));
            Socket client = listener.accept();
            Socket relayed = Sockets.relayed(
                    client.getInputStream()::transferTo, client.getOutputStream(), client, IdleTimeout.ENDLESS);
            server = SocketServers.over(relayed, List.of(service.definition()));
        }
    }

    @AfterEach
    void stop() {
        channel.shutdownNow();
        server.shutdownNow();
    }

    @Test
    void theRequestCannotWidenWhatIsSent() throws IOException {
        BlockingStream<Packet, Packet> call = call();
        assertThat(listing(call))
                .extracting(stat -> stat.getPath().toStringUtf8())
                .containsExactly("src", "src/a", "src/link");

        assertThat(content(call, 1)).isEqualTo("a");
        assertThat(content(call, 2)).as("a link has no content").isEmpty();
        assertThatThrownBy(() -> content(call, 3)).rootCause().hasMessageContaining("no file number 3");
    }

    @Test
    void aFileThatBecomesALinkIsNotFollowed() throws IOException {
        BlockingStream<Packet, Packet> call = call();
        listing(call);
        Files.delete(context.resolve("src/a"));
        Files.createSymbolicLink(context.resolve("src/a"), home.resolve("outside"));

        assertThatThrownBy(() -> content(call, 1)).rootCause().hasMessageContaining("changed");
    }

    @Test
    void aFileThatVanishesIsNamed() throws IOException {
        BlockingStream<Packet, Packet> call = call();
        listing(call);
        Files.delete(context.resolve("src/a"));

        assertThatThrownBy(() -> content(call, 1)).rootCause().hasMessageContaining("src/a\" vanished");
    }

    @Test
    void mtimesShowANewVersionAndKeepTheirOrder() throws IOException {
        write("src/a", "2020-01-01T00:00:00.100Z");
        write("src/b", "2020-01-01T00:00:00.101Z");
        write("src/c", "2020-01-01T00:00:00.101Z");
        List<Long> before = times();
        assertThat(before.get(0) / 1_000_000).isEqualTo(1_577_836_800_100L);
        assertThat(before.get(1)).isGreaterThan(before.get(0)).isEqualTo(before.get(2));

        Files.move(context.resolve("src/a"), home.resolve("old"));
        write("src/a", "2020-01-01T00:00:00.100Z");
        assertThat(times().get(0)).isNotEqualTo(before.get(0));
    }

    private void write(String name, String time) throws IOException {
        Files.setLastModifiedTime(Files.writeString(context.resolve(name), "x"), FileTime.from(Instant.parse(time)));
    }

    private List<Long> times() throws IOException {
        return listing(call()).subList(1, 4).stream().map(Stat::getModTime).toList();
    }

    private BlockingStream<Packet, Packet> call() {
        Metadata headers = new Metadata();
        for (String name : List.of("dir-name", "followpaths", "include-patterns")) {
            headers.put(Metadata.Key.of(name, Metadata.ASCII_STRING_MARSHALLER), "..");
        }
        BlockingStream<Packet, Packet> call = new BlockingStream<>();
        FileSyncGrpc.newStub(channel)
                .withInterceptors(MetadataUtils.newAttachHeadersInterceptor(headers))
                .diffCopy(call);
        return call;
    }

    private static List<Stat> listing(BlockingStream<Packet, Packet> call) throws IOException {
        List<Stat> files = new ArrayList<>();
        for (Packet packet = call.receive(); packet.hasStat(); packet = call.receive()) {
            files.add(packet.getStat());
        }
        return files;
    }

    private static String content(BlockingStream<Packet, Packet> call, int file) throws IOException {
        call.send(Packet.newBuilder().setType(PacketType.PACKET_REQ).setID(file).build());
        StringBuilder text = new StringBuilder();
        for (Packet packet = call.receive(); !packet.getData().isEmpty(); packet = call.receive()) {
            text.append(packet.getData().toStringUtf8());
        }
        return text.toString();
    }
}
