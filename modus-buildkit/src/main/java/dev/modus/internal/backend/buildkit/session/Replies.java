package dev.modus.internal.backend.buildkit.session;

import dev.modus.source.ModusException;
import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import io.grpc.stub.StreamObserver;

/** Ends the calls that the engine makes. */
final class Replies {
    private Replies() {}

    static <T> void send(StreamObserver<T> call, T reply) {
        call.onNext(reply);
        call.onCompleted();
    }

    /** A fault of ours as a status, whose text the engine puts in the error of whatever needed the call. */
    static StatusRuntimeException refusal(ModusException fault) {
        return Status.UNKNOWN
                .withDescription(fault.diagnostics().get(0).message())
                .asRuntimeException();
    }
}
