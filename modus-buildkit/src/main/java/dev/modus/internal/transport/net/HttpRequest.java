package dev.modus.internal.transport.net;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.OutputStream;
import java.net.URLEncoder;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * An HTTP request. Immutable.
 *
 * @param target the path and the query, encoded
 */
public record HttpRequest(
        String method,
        String target,
        List<Map.Entry<String, String>> headers,
        @Nullable Body body) {

    /** Writes content, anew for each attempt. */
    public interface Content {
        void writeTo(OutputStream out) throws IOException;
    }

    /** Content with its length, which is negative when it is not known. */
    public record Body(long length, Content content) {}

    public static HttpRequest of(String method, String target) {
        return new HttpRequest(method, target, List.of(), null);
    }

    /** One parameter of a query or a form. */
    public static String parameter(String name, String value) {
        return name + "=" + URLEncoder.encode(value, UTF_8);
    }

    public HttpRequest to(String otherTarget) {
        return new HttpRequest(method, otherTarget, headers, body);
    }

    /** With one more parameter in the query. */
    public HttpRequest query(String name, String value) {
        return to(target + (target.contains("?") ? "&" : "?") + parameter(name, value));
    }

    /** With one more header. */
    public HttpRequest header(String name, String value) {
        List<Map.Entry<String, String>> all = new ArrayList<>(headers);
        all.add(Map.entry(name, value));
        return new HttpRequest(method, target, all, body);
    }

    public HttpRequest body(String type, byte[] bytes) {
        return body(type, bytes.length, out -> out.write(bytes));
    }

    public HttpRequest body(String type, long length, Content content) {
        return body(new Body(length, content)).header("Content-Type", type);
    }

    public HttpRequest body(Body content) {
        return new HttpRequest(method, target, headers, content);
    }

    /** The target without its query. */
    public String path() {
        return target.split("\\?", 2)[0];
    }

    /** The request line without the query, and no header: either may hold credentials. */
    @Override
    public String toString() {
        return method + " " + path();
    }
}
