package dev.modus.internal.backend.buildkit.session;

import dev.modus.source.ModusException;
import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import io.grpc.stub.StreamObserver;

/** Helpers for answering the engine's calls. */
final class Replies {
    private Replies() {}

    static <T> void send(StreamObserver<T> call, T reply) {
        call.onNext(reply);
        call.onCompleted();
    }

    /**
     * Converts our error to a gRPC status. The engine includes its text in the error of the step that made the call.
     */
    static StatusRuntimeException toStatus(ModusException fault) {
        return Status.UNKNOWN
                .withDescription(fault.diagnostics().get(0).message())
                .asRuntimeException();
    }
}
