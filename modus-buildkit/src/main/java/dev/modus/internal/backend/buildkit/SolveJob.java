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

/**
 * One {@code Control.Solve} call. The job starts empty, builds what its gateway is asked for, and exports the result
 * that is returned to it.
 */
final class SolveJob implements AutoCloseable {
    private static final Metadata.Key<String> ID_HEADER =
            Metadata.Key.of("buildkit-controlapi-buildid", Metadata.ASCII_STRING_MARSHALLER);

    private final String id = newId();
    private final Future<SolveResponse> response;
    private final Gateway gateway;

    SolveJob(Channel channel, SolveRequest template) {
        // Some engines crash on a request without cache options. The job is internal because writing a history record
        // takes longer than exporting a cached image.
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

    /** A unique id. It need not be secret, so we avoid SecureRandom, which is slow to start. */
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

    /**
     * Makes the first gateway calls. If the engine rejected the job, they fail with "no such job", so this throws the
     * job's own error instead.
     */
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

    /** Returns the result to the engine, waits for the export, and gives the exporters' response. */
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
