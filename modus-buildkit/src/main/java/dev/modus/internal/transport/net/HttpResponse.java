package dev.modus.internal.transport.net;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.net.ProtocolException;
import java.util.List;
import java.util.Map;
import java.util.zip.GZIPInputStream;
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

    public boolean isRedirect() {
        return (status >= 301 && status <= 303) || status == 307 || status == 308;
    }

    /** Whether this is an error that the same request may not meet later. */
    public boolean isPassingFault() {
        return isPassingFault(status);
    }

    static boolean isPassingFault(int status) {
        return status == 408 || status == 429 || (status >= 500 && status != 501 && status != 505 && status != 507);
    }

    /** Whether the server says that it compressed the body. Some do so unasked. */
    public boolean isGzipped() {
        return String.valueOf(header("Content-Encoding")).matches("(?i)(x-)?gzip");
    }

    /** The first header of that name. */
    public @Nullable String header(String name) {
        List<String> values = headers.get(name);
        return values == null ? null : values.get(0);
    }

    /** Reads and unpacks the whole body, and fails if it is larger than the limit. */
    public byte[] bytes(int limit) throws IOException {
        InputStream content = isGzipped() ? new GZIPInputStream(body) : body;
        byte[] bytes = content.readNBytes(limit);
        if (content.read() >= 0) {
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
