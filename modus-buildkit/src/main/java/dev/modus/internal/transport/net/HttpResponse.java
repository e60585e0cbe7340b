package dev.modus.internal.transport.net;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.net.ProtocolException;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * An HTTP answer whose body is still to be read.
 *
 * @param headers found by name in any letter case
 */
public record HttpResponse(int status, String reason, Map<String, List<String>> headers, InputStream body)
        implements Closeable {

    public boolean isSuccess() {
        return status / 100 == 2;
    }

    /** The first header of that name. */
    public @Nullable String header(String name) {
        List<String> values = headers.get(name);
        return values == null ? null : values.get(0);
    }

    /** Reads the whole body, and fails if it is larger than the limit. */
    public byte[] bytes(int limit) throws IOException {
        byte[] bytes = body.readNBytes(limit);
        if (body.read() >= 0) {
            throw new ProtocolException("the answer is longer than " + limit + " bytes");
        }
        return bytes;
    }

    /** Frees the connection. */
    @Override
    public void close() throws IOException {
        body.close();
    }

    @Override
    public String toString() {
        return (status + " " + reason).strip();
    }
}
