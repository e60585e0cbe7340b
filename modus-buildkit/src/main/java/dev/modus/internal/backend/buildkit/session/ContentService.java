package dev.modus.internal.backend.buildkit.session;

import com.google.protobuf.ByteString;
import dev.modus.internal.backend.buildkit.rpc.BlockingStream;
import dev.modus.internal.backend.buildkit.wire.Blobs.BlobInfo;
import dev.modus.internal.backend.buildkit.wire.Blobs.BlobPart;
import dev.modus.internal.backend.buildkit.wire.Blobs.BlobRange;
import dev.modus.internal.backend.buildkit.wire.Blobs.BlobReply;
import dev.modus.internal.backend.buildkit.wire.Blobs.Upload;
import dev.modus.internal.backend.buildkit.wire.Blobs.UploadState;
import dev.modus.internal.backend.buildkit.wire.Common.Key;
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

/** Lets the engine read and write the blobs of the layouts that it is offered, by digest and in no other way. */
public final class ContentService {
    private static final Metadata.Key<String> STORE_HEADER =
            Metadata.Key.of("buildkit-attachable-store-id", Metadata.ASCII_STRING_MARSHALLER);
    private static final Context.Key<Store> STORE = Context.key("store");
    private static final int PART_SIZE = 1 << 18;

    private record Store(OciLayout layout, boolean writable) {
        /** The file that holds the blob, if it is there. */
        Path file(String digest) {
            try {
                return layout.file(new Descriptor("", Digest.parse(digest), 0));
            } catch (ModusException e) {
                throw Replies.refusal(e);
            }
        }
    }

    private final Map<String, Store> stores = new ConcurrentHashMap<>();

    /** Makes a layout known to the engine under an id, for the rest of the session. */
    public void offer(String id, OciLayout layout, boolean writable) {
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
        public void info(Key digest, StreamObserver<BlobReply> reply) {
            try {
                long size = Files.size(STORE.get().file(digest.getValue()));
                BlobInfo.Builder info =
                        BlobInfo.newBuilder().setDigest(digest.getValue()).setSize(size);
                Replies.send(reply, BlobReply.newBuilder().setInfo(info).build());
            } catch (IOException | StatusRuntimeException e) {
                reply.onError(
                        Status.NOT_FOUND.withDescription(digest.getValue()).asException());
            }
        }

        @Override
        public void read(BlobRange range, StreamObserver<BlobPart> parts) {
            Store store = STORE.get();
            BlockingStream.<BlobRange, BlobPart>serve(parts, call -> download(store, range, call));
        }

        @Override
        public StreamObserver<Upload> write(StreamObserver<UploadState> replies) {
            Store store = STORE.get();
            return BlockingStream.serve(replies, (BlockingStream<Upload, UploadState> call) -> upload(store, call));
        }
    }

    private static void download(Store store, BlobRange range, BlockingStream<BlobRange, BlobPart> call)
            throws IOException {
        Path file = store.file(range.getDigest());
        long end =
                Math.min(Files.size(file), range.getSize() > 0 ? range.getOffset() + range.getSize() : Long.MAX_VALUE);
        try (InputStream in = Files.newInputStream(file)) {
            in.skipNBytes(range.getOffset());
            for (long at = range.getOffset(); at < end; at += PART_SIZE) {
                ByteString part = ByteString.copyFrom(in.readNBytes((int) Math.min(PART_SIZE, end - at)));
                call.send(BlobPart.newBuilder().setOffset(at).setData(part).build());
            }
        }
    }

    private static void upload(Store store, BlockingStream<Upload, UploadState> call) throws IOException {
        String expected = next(call).getDigest();
        if (!store.writable()) {
            throw Status.PERMISSION_DENIED.asRuntimeException();
        } else if (!expected.isEmpty() && Files.exists(store.file(expected))) {
            throw Status.ALREADY_EXISTS.asRuntimeException();
        }
        call.send(UploadState.getDefaultInstance());
        Descriptor blob;
        try {
            blob = store.layout().write("", out -> receive(call, out));
        } catch (IOException e) {
            throw new IOException("cannot write to " + store.layout().root() + ": " + Text.reason(e), e);
        }
        // The engine compares this digest with the one that it meant to send.
        call.send(UploadState.newBuilder()
                .setAction(Upload.Action.COMMIT)
                .setOffset(blob.size())
                .setDigest(blob.digest().toString())
                .build());
    }

    private static void receive(BlockingStream<Upload, UploadState> call, OutputStream out) throws IOException {
        long size = 0;
        for (Upload request = next(call); ; request = next(call)) {
            request.getData().writeTo(out);
            size += request.getData().size();
            if (request.getAction() == Upload.Action.COMMIT) {
                return;
            }
            call.send(UploadState.newBuilder()
                    .setAction(request.getAction())
                    .setOffset(size)
                    .build());
        }
    }

    private static Upload next(BlockingStream<Upload, UploadState> call) throws IOException {
        Upload request = call.receive();
        if (request == null) {
            throw new IOException("the engine gave up on a blob");
        }
        return request;
    }
}
