package dev.modus.internal.backend.buildkit;

import dev.modus.internal.backend.buildkit.gateway.Gateway;
import dev.modus.internal.backend.buildkit.wire.ControlApi.CacheOptions;
import dev.modus.internal.backend.buildkit.wire.ControlApi.SolveRequest;
import dev.modus.internal.backend.buildkit.wire.ControlApi.SolveResponse;
import dev.modus.internal.backend.buildkit.wire.ControlGrpc;
import dev.modus.internal.backend.buildkit.wire.GatewayApi.Result;
import io.grpc.Channel;
import io.grpc.ClientInterceptors;
import io.grpc.Metadata;
import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import io.grpc.stub.MetadataUtils;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Function;

/** A job in the engine. It starts empty, is steered through its gateway, and exports whatever result it is given. */
final class SolveJob implements AutoCloseable {
    private static final Metadata.Key<String> ID_HEADER =
            Metadata.Key.of("buildkit-controlapi-buildid", Metadata.ASCII_STRING_MARSHALLER);

    private final String id = newId();
    private final Future<SolveResponse> response;
    private final Gateway gateway;

    SolveJob(Channel channel, SolveRequest template) {
        // Some engines crash on a request with no cache message. A history record costs more than a cached image does.
        SolveRequest request = template.toBuilder()
                .setRef(id)
                .mergeCache(CacheOptions.getDefaultInstance())
                .setInternal(true)
                .build();
        response = ControlGrpc.newFutureStub(channel).solve(request);
        Metadata headers = new Metadata();
        headers.put(ID_HEADER, id);
        gateway =
                new Gateway(ClientInterceptors.intercept(channel, MetadataUtils.newAttachHeadersInterceptor(headers)));
    }

    /** A name that nothing else on the engine has. It is no secret, and a secure source is slow to start. */
    static String newId() {
        ThreadLocalRandom random = ThreadLocalRandom.current();
        return Long.toUnsignedString(random.nextLong(), 36) + Long.toUnsignedString(random.nextLong(), 36);
    }

    String id() {
        return id;
    }

    Gateway gateway() {
        return gateway;
    }

    /** Makes the first calls. If the engine refused the job they can only say "no such job", so this says why. */
    <T> T begin(Function<Gateway, T> calls) throws InterruptedException {
        try {
            return calls.apply(gateway);
        } catch (StatusRuntimeException e) {
            if (response.isDone()) {
                await();
            }
            throw e;
        }
    }

    /** Hands in the result, waits for its export, and gives what the exporters say. */
    Map<String, String> finish(Function<Gateway, Result> result) throws InterruptedException {
        gateway.succeed(begin(result));
        return await().getExporterResponseMap();
    }

    private SolveResponse await() throws InterruptedException {
        try {
            return response.get();
        } catch (ExecutionException e) {
            throw Status.fromThrowable(e).asRuntimeException();
        }
    }

    /** Cancels the job, unless it has ended. */
    @Override
    public void close() {
        response.cancel(true);
    }
}
