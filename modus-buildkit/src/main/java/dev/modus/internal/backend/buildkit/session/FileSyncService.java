package dev.modus.internal.backend.buildkit.session;

import com.google.protobuf.ByteString;
import dev.modus.build.ProgressListener;
import dev.modus.build.ProgressListener.Outcome;
import dev.modus.build.Task;
import dev.modus.internal.backend.buildkit.rpc.BlockingStream;
import dev.modus.internal.backend.buildkit.wire.FileSyncApi.Packet;
import dev.modus.internal.backend.buildkit.wire.FileSyncApi.Packet.PacketType;
import dev.modus.internal.backend.buildkit.wire.FileSyncGrpc;
import dev.modus.internal.files.tree.ByteText;
import dev.modus.internal.files.tree.FileEntry;
import dev.modus.source.Diagnostic;
import dev.modus.source.ModusException;
import io.grpc.Context;
import io.grpc.Contexts;
import io.grpc.Metadata;
import io.grpc.ServerCall;
import io.grpc.ServerCallHandler;
import io.grpc.ServerInterceptor;
import io.grpc.ServerInterceptors;
import io.grpc.ServerServiceDefinition;
import io.grpc.stub.StreamObserver;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Sends the build context and other directories. We ignore the patterns in the engine's request and list only the files that
 * the plan needs. The engine can then request those files by position, and no others.
 */
public final class FileSyncService extends FileSyncGrpc.FileSyncImplBase {
    private static final int CHUNK_SIZE = 1 << 18;

    private static final Metadata.Key<String> NAME_HEADER =
            Metadata.Key.of("dir-name", Metadata.ASCII_STRING_MARSHALLER);
    private static final Context.Key<String> NAME = Context.key("directory");

    private final Function<String, List<FileEntry>> files;
    private final ProgressListener progress;
    private volatile @Nullable ModusException fault;
    /** Why the engine broke off a transfer with a name that is not UTF-8. It is complete once that transfer ends. */
    private volatile CompletableFuture<Optional<ModusException>> refusal =
            CompletableFuture.completedFuture(Optional.empty());

    /** Serves the files of each directory, by its name. The engine requires depth-first order, with siblings sorted by their bytes. */
    public FileSyncService(Function<String, List<FileEntry>> files, ProgressListener progress) {
        this.files = files;
        this.progress = progress;
    }

    /** The service, made to read the header in which the engine names a directory. */
    public ServerServiceDefinition definition() {
        return ServerInterceptors.intercept(this, new ServerInterceptor() {
            @Override
            public <I, O> ServerCall.Listener<I> interceptCall(
                    ServerCall<I, O> call, Metadata headers, ServerCallHandler<I, O> next) {
                return Contexts.interceptCall(
                        Context.current().withValue(NAME, headers.get(NAME_HEADER)), call, headers, next);
            }
        });
    }

    /** The error that stopped the context from being read, or null. It has more detail than the engine's version. */
    public @Nullable ModusException fault() {
        // The build's failure and the end of the transfer come on separate connections, in either order.
        return fault != null
                ? fault
                : refusal.copy()
                        .completeOnTimeout(Optional.empty(), 2, TimeUnit.SECONDS)
                        .join()
                        .orElse(null);
    }

    @Override
    public StreamObserver<Packet> diffCopy(StreamObserver<Packet> replies) {
        String name = Objects.requireNonNullElse(NAME.get(), "");
        return BlockingStream.serve(replies, (BlockingStream<Packet, Packet> call) -> {
            Task task = new Task("send the context", null);
            progress.started(task);
            Outcome outcome = Outcome.CANCELLED;
            try {
                outcome = send(files.apply(name), new Transfer(call, task));
            } catch (ModusException e) {
                fault = e;
                outcome = Outcome.FAILED;
                throw Replies.toStatus(e);
            } finally {
                progress.finished(task, outcome);
            }
            call.send(Packet.newBuilder().setType(PacketType.PACKET_FIN).build());
        });
    }

    /** Old versions of BuildKit take any name. New ones hang up at one that is not UTF-8, and do not say which. */
    private Outcome send(List<FileEntry> entries, Transfer transfer) throws IOException {
        Optional<FileEntry> odd = entries.stream()
                .filter(entry -> !ByteText.isUtf8(entry.path()) || !ByteText.isUtf8(entry.linkTarget()))
                .findFirst();
        if (odd.isEmpty()) {
            return transfer.run(entries);
        }
        CompletableFuture<Optional<ModusException>> ended = new CompletableFuture<>();
        refusal = ended;
        try {
            return transfer.run(entries);
        } catch (IOException e) {
            ended.complete(odd.map(FileSyncService::notTaken));
            throw e;
        } finally {
            ended.complete(Optional.empty());
        }
    }

    private static ModusException notTaken(FileEntry entry) {
        return new ModusException(Diagnostic.error(
                        null,
                        "BuildKit did not take the context, in which "
                                + ByteText.quote(entry.path().substring(1)) + " has a name or target that is not UTF-8")
                .withHelp("use --backend docker or embedded, rename the file, or list it in .dockerignore with `?` for"
                        + " each odd byte"));
    }

    private final class Transfer {
        private final BlockingStream<Packet, Packet> call;
        private final Task task;
        private final byte[] buffer = new byte[CHUNK_SIZE];
        private long sent;

        Transfer(BlockingStream<Packet, Packet> call, Task task) {
            this.call = call;
            this.task = task;
        }

        Outcome run(List<FileEntry> entries) throws IOException {
            ContextListing listing = new ContextListing(entries);
            for (FileEntry entry : entries) {
                call.send(Packet.newBuilder().setStat(listing.describe(entry)).build());
            }
            call.send(Packet.getDefaultInstance());
            Outcome outcome = Outcome.CACHED;
            Packet request;
            while ((request = call.receive()) != null && request.getType() == PacketType.PACKET_REQ) {
                int position = request.getID();
                if (position < 0 || position >= entries.size()) {
                    throw new IOException("there is no file number " + Integer.toUnsignedString(position));
                }
                sendContent(position, entries.get(position));
                outcome = Outcome.DONE;
            }
            if (request == null || request.getType() != PacketType.PACKET_FIN) {
                throw new IOException(
                        request == null ? "the engine left" : request.getData().toStringUtf8());
            }
            return outcome;
        }

        private void sendContent(int position, FileEntry entry) throws IOException {
            Packet.Builder packet =
                    Packet.newBuilder().setType(PacketType.PACKET_DATA).setID(position);
            try (InputStream content = entry.content().open()) {
                for (int count; (count = content.readNBytes(buffer, 0, buffer.length)) > 0; ) {
                    call.send(packet.setData(ByteString.copyFrom(buffer, 0, count))
                            .build());
                    sent += count;
                    progress.transferred(task, sent, 0);
                }
            }
            call.send(packet.clearData().build());
        }
    }
}
