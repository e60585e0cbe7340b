package dev.modus.internal.backend.buildkit.session;

import com.google.protobuf.ByteString;
import dev.modus.internal.backend.buildkit.rpc.BlockingStream;
import dev.modus.internal.backend.buildkit.wire.ContentApi.Info;
import dev.modus.internal.backend.buildkit.wire.ContentApi.InfoRequest;
import dev.modus.internal.backend.buildkit.wire.ContentApi.InfoResponse;
import dev.modus.internal.backend.buildkit.wire.ContentApi.ReadContentRequest;
import dev.modus.internal.backend.buildkit.wire.ContentApi.ReadContentResponse;
import dev.modus.internal.backend.buildkit.wire.ContentApi.WriteAction;
import dev.modus.internal.backend.buildkit.wire.ContentApi.WriteContentRequest;
import dev.modus.internal.backend.buildkit.wire.ContentApi.WriteContentResponse;
import dev.modus.internal.backend.buildkit.wire.ContentGrpc;
import dev.modus.internal.image.oci.Descriptor;
import dev.modus.internal.image.oci.Digest;
import dev.modus.internal.image.oci.OciLayout;
import dev.modus.internal.util.Text;
import dev.modus.source.ModusException;
import io.grpc.Context;
import io.grpc.Contexts;
import io.grpc.Metadata;
import io.grpc.ServerCall;
import io.grpc.ServerCallHandler;
import io.grpc.ServerInterceptor;
import io.grpc.ServerInterceptors;
import io.grpc.ServerServiceDefinition;
import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import io.grpc.stub.StreamObserver;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** Lets the engine read and write blobs in the registered layouts. It can name a blob only by its digest. */
public final class ContentService {
    private static final Metadata.Key<String> STORE_HEADER =
            Metadata.Key.of("buildkit-attachable-store-id", Metadata.ASCII_STRING_MARSHALLER);
    private static final Context.Key<Store> STORE = Context.key("store");
    private static final int CHUNK_SIZE = 1 << 18;

    private record Store(OciLayout layout, boolean writable) {
        /** The path of a blob, which may not exist. */
        Path file(String digest) {
            try {
                return layout.file(new Descriptor("", Digest.parse(digest), 0));
            } catch (ModusException e) {
                throw Replies.toStatus(e);
            }
        }
    }

    private final Map<String, Store> stores = new ConcurrentHashMap<>();

    /** Registers a layout under an id for the rest of the session. */
    public void register(String id, OciLayout layout, boolean writable) {
        stores.put(id, new Store(layout, writable));
    }

    public ServerServiceDefinition definition() {
        return ServerInterceptors.intercept(new Calls(), new ServerInterceptor() {
            @Override
            public <Q, R> ServerCall.Listener<Q> interceptCall(
                    ServerCall<Q, R> call, Metadata headers, ServerCallHandler<Q, R> next) {
                Store store = stores.get(String.valueOf(headers.get(STORE_HEADER)));
                if (store == null) {
                    call.close(Status.NOT_FOUND.withDescription("no such store"), new Metadata());
                    return new ServerCall.Listener<>() {};
                }
                return Contexts.interceptCall(Context.current().withValue(STORE, store), call, headers, next);
            }
        });
    }

    private static final class Calls extends ContentGrpc.ContentImplBase {
        @Override
        public void info(InfoRequest request, StreamObserver<InfoResponse> reply) {
            try {
                long size = Files.size(STORE.get().file(request.getDigest()));
                Info.Builder info =
                        Info.newBuilder().setDigest(request.getDigest()).setSize(size);
                Replies.send(reply, InfoResponse.newBuilder().setInfo(info).build());
            } catch (IOException | StatusRuntimeException e) {
                reply.onError(
                        Status.NOT_FOUND.withDescription(request.getDigest()).asException());
            }
        }

        @Override
        public void read(ReadContentRequest request, StreamObserver<ReadContentResponse> responses) {
            Store store = STORE.get();
            BlockingStream.<ReadContentRequest, ReadContentResponse>serve(
                    responses, call -> download(store, request, call));
        }

        @Override
        public StreamObserver<WriteContentRequest> write(StreamObserver<WriteContentResponse> replies) {
            Store store = STORE.get();
            return BlockingStream.serve(
                    replies, (BlockingStream<WriteContentRequest, WriteContentResponse> call) -> upload(store, call));
        }
    }

    private static void download(
            Store store, ReadContentRequest request, BlockingStream<ReadContentRequest, ReadContentResponse> call)
            throws IOException {
        Path file = store.file(request.getDigest());
        long end = Math.min(
                Files.size(file), request.getSize() > 0 ? request.getOffset() + request.getSize() : Long.MAX_VALUE);
        try (InputStream in = Files.newInputStream(file)) {
            in.skipNBytes(request.getOffset());
            for (long at = request.getOffset(); at < end; at += CHUNK_SIZE) {
                ByteString part = ByteString.copyFrom(in.readNBytes((int) Math.min(CHUNK_SIZE, end - at)));
                call.send(ReadContentResponse.newBuilder()
                        .setOffset(at)
                        .setData(part)
                        .build());
            }
        }
    }

    private static void upload(Store store, BlockingStream<WriteContentRequest, WriteContentResponse> call)
            throws IOException {
        String expected = next(call).getExpected();
        if (!store.writable()) {
            throw Status.PERMISSION_DENIED.asRuntimeException();
        } else if (!expected.isEmpty() && Files.exists(store.file(expected))) {
            throw Status.ALREADY_EXISTS.asRuntimeException();
        }
        call.send(WriteContentResponse.getDefaultInstance());
        Descriptor blob;
        try {
            blob = store.layout().write("", out -> receive(call, out));
        } catch (IOException e) {
            throw new IOException("cannot write to " + store.layout().root() + ": " + Text.reason(e), e);
        }
        // The engine compares this digest with the one that it meant to send.
        call.send(WriteContentResponse.newBuilder()
                .setAction(WriteAction.COMMIT)
                .setOffset(blob.size())
                .setDigest(blob.digest().toString())
                .build());
    }

    private static void receive(BlockingStream<WriteContentRequest, WriteContentResponse> call, OutputStream out)
            throws IOException {
        long size = 0;
        for (WriteContentRequest request = next(call); ; request = next(call)) {
            request.getData().writeTo(out);
            size += request.getData().size();
            if (request.getAction() == WriteAction.COMMIT) {
                return;
            }
            call.send(WriteContentResponse.newBuilder()
                    .setAction(request.getAction())
                    .setOffset(size)
                    .build());
        }
    }

    private static WriteContentRequest next(BlockingStream<WriteContentRequest, WriteContentResponse> call)
            throws IOException {
        WriteContentRequest request = call.receive();
        if (request == null) {
            throw new IOException("the engine gave up on a blob");
        }
        return request;
    }
}
