package dev.modus.internal.transport.registry;

import dev.modus.internal.transport.net.RequestFailure;
import dev.modus.internal.transport.net.Retries;
import java.io.IOException;
import java.net.SocketTimeoutException;
import org.jspecify.annotations.Nullable;

/**
 * Lets one thread at a time request something that all need, such as a token. If that request stalls, the threads that
 * waited for it fail too, and do not each wait out a timeout of their own.
 */
final class SingleFlight {
    private volatile int stalls;
    private @Nullable String lastStall;

    <T> T take(Retries.Attempt<T> attempt) throws IOException {
        int before = stalls;
        synchronized (this) {
            if (stalls != before) {
                throw new SocketTimeoutException(lastStall);
            }
            try {
                return attempt.run();
            } catch (IOException e) {
                if (RequestFailure.unwrap(e) instanceof SocketTimeoutException) {
                    lastStall = e.getMessage();
                    stalls = before + 1;
                }
                throw e;
            }
        }
    }
}
