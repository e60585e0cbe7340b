package dev.modus.internal.backend.buildkit.rpc;

import dev.modus.internal.transport.net.RequestLog;
import io.grpc.CallOptions;
import io.grpc.Channel;
import io.grpc.ClientCall;
import io.grpc.ClientInterceptor;
import io.grpc.ForwardingClientCall;
import io.grpc.ForwardingClientCallListener;
import io.grpc.Metadata;
import io.grpc.MethodDescriptor;
import io.grpc.Status;

/** Logs the start and the end of each gRPC call, without its messages, which may hold secrets. */
public record CallLog(String server, RequestLog log) implements ClientInterceptor {
    @Override
    public <Q, A> ClientCall<Q, A> interceptCall(MethodDescriptor<Q, A> method, CallOptions options, Channel next) {
        String name = "gRPC " + method.getFullMethodName() + " to " + server;
        return new ForwardingClientCall.SimpleForwardingClientCall<>(next.newCall(method, options)) {
            @Override
            public void start(Listener<A> listener, Metadata headers) {
                long start = System.nanoTime();
                log.write(name);
                super.start(
                        new ForwardingClientCallListener.SimpleForwardingClientCallListener<>(listener) {
                            @Override
                            public void onClose(Status status, Metadata trailers) {
                                log.ended(name, status.getCode().toString(), start);
                                super.onClose(status, trailers);
                            }
                        },
                        headers);
            }
        };
    }
}
