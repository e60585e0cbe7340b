package dev.modus.internal.transport.net;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.ByteArrayInputStream;
import java.io.EOFException;
import java.io.FilterOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.ProtocolException;
import java.net.Socket;
import java.net.SocketException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import javax.net.ssl.SSLException;
import org.jspecify.annotations.Nullable;

/**
 * HTTP/1.1 over any socket. The JDK's clients reach neither Unix sockets nor {@code ssh}, cannot hand over an upgraded
 * connection, and do not notice a transfer that stalls.
 */
public final class HttpConnection {
    private static final int BUFFER_SIZE = 1 << 16;
    private static final int LONGEST_LINE = 1 << 16;
    private static final int MAX_HEADERS = 500;

    private HttpConnection() {}

    /**
     * Sends a request and reads the head of its answer. On failure the socket is closed.
     *
     * @param reuse takes the socket when the answer is closed, if it is fit for another request; null to close it
     */
    public static HttpResponse exchange(
            Socket socket, String host, HttpRequest request, @Nullable Consumer<Socket> reuse) throws IOException {
        InputStream in = new BufferedInputStream(socket.getInputStream(), BUFFER_SIZE);
        return request.body() != null && request.body().length() > BUFFER_SIZE
                ? upload(socket, in, host, request, reuse)
                : exchange(socket, in, host, request, reuse);
    }

    private static HttpResponse upload(
            Socket socket, InputStream in, String host, HttpRequest request, @Nullable Consumer<Socket> reuse)
            throws IOException {
        Upload upload = new Upload(
                socket, () -> write(request, host, new BufferedOutputStream(socket.getOutputStream(), BUFFER_SIZE)));
        boolean handedOn = false;
        try {
            upload.awaitAnswer(in);
            HttpResponse response = read(socket, in, request, upload::isComplete, reuse);
            if (response.isSuccess()) {
                upload.finish();
                handedOn = true;
                return response;
            }
            InputStream refusal = new ByteArrayInputStream(response.body().readNBytes(BUFFER_SIZE));
            return new HttpResponse(response.status(), response.reason(), response.headers(), refusal);
        } finally {
            if (!handedOn) {
                upload.stop();
            }
        }
    }

    /** As {@link #exchange}, but reads not one byte past the head, so that another protocol can follow it. */
    public static HttpResponse handOver(Socket socket, String host, HttpRequest request) throws IOException {
        return exchange(socket, socket.getInputStream(), host, request, null);
    }

    private static HttpResponse exchange(
            Socket socket, InputStream in, String host, HttpRequest request, @Nullable Consumer<Socket> reuse)
            throws IOException {
        boolean answered = false;
        try {
            Consumer<Socket> next = reuse;
            try {
                write(request, host, new BufferedOutputStream(socket.getOutputStream(), BUFFER_SIZE));
            } catch (SocketException | SSLException e) {
                // A server that refuses a body closes the connection. Its response says why, so we read that.
                next = null;
            }
            HttpResponse response = read(socket, in, request, () -> true, next);
            answered = true;
            return response;
        } finally {
            if (!answered) {
                socket.close();
            }
        }
    }

    private static void write(HttpRequest request, String host, OutputStream out) throws IOException {
        writeLine(out, request.method() + " " + request.target() + " HTTP/1.1");
        writeLine(out, "Host: " + host);
        writeLine(out, "User-Agent: modus");
        for (Map.Entry<String, String> header : request.headers()) {
            writeLine(out, header.getKey() + ": " + header.getValue());
        }
        HttpRequest.Body body = request.body();
        if (body != null) {
            writeLine(out, body.length() < 0 ? "Transfer-Encoding: chunked" : "Content-Length: " + body.length());
        } else if (request.method().equals("POST") || request.method().equals("PUT")) {
            writeLine(out, "Content-Length: 0");
        }
        writeLine(out, "");
        if (body != null && body.length() < 0) {
            OutputStream chunks = new BufferedOutputStream(new Chunks(out), BUFFER_SIZE);
            body.content().writeTo(chunks);
            chunks.flush();
            writeLine(out, "0");
            writeLine(out, "");
        } else if (body != null) {
            body.content().writeTo(out);
        }
        out.flush();
    }

    private static HttpResponse read(
            Socket socket,
            InputStream in,
            HttpRequest request,
            BooleanSupplier sentWhole,
            @Nullable Consumer<Socket> reuse)
            throws IOException {
        String[] start;
        Map<String, List<String>> headers;
        do {
            start = readLine(in).split(" ", 3);
            if (start.length < 2 || !start[0].startsWith("HTTP/1.") || !start[1].matches("\\d{3}")) {
                throw new ProtocolException("the answer is not HTTP");
            }
            headers = readHeaders(in);
        } while (start[1].startsWith("1") && !start[1].equals("101"));
        int status = Integer.parseInt(start[1]);
        boolean lasting = start[0].equals("HTTP/1.1") && !says(headers, "Connection", "close");
        boolean empty = request.method().equals("HEAD") || status == 204 || status == 304;
        InputStream body = new HttpBody(in, empty ? 0 : framing(headers), atEnd -> {
            if (atEnd && lasting && sentWhole.getAsBoolean() && reuse != null) {
                reuse.accept(socket);
            } else {
                socket.close();
            }
        });
        return new HttpResponse(status, start.length > 2 ? start[2] : "", headers, body);
    }

    private static long framing(Map<String, List<String>> headers) throws ProtocolException {
        List<String> lengths = headers.get("Content-Length");
        if (says(headers, "Transfer-Encoding", "chunked")) {
            return HttpBody.CHUNKED;
        } else if (lengths == null) {
            return HttpBody.UNTIL_CLOSE;
        } else if (!lengths.get(0).matches("\\d{1,18}")) {
            throw new ProtocolException("the answer has a damaged Content-Length");
        }
        return Long.parseLong(lengths.get(0));
    }

    private static boolean says(Map<String, List<String>> headers, String name, String value) {
        return headers.getOrDefault(name, List.of()).stream().anyMatch(value::equalsIgnoreCase);
    }

    static Map<String, List<String>> readHeaders(InputStream in) throws IOException {
        Map<String, List<String>> headers = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
        int count = 0;
        for (String line = readLine(in); !line.isEmpty(); line = readLine(in)) {
            int colon = line.indexOf(':');
            if (colon < 0 || ++count > MAX_HEADERS) {
                throw new ProtocolException("the answer has damaged headers");
            }
            headers.computeIfAbsent(line.substring(0, colon), name -> new ArrayList<>())
                    .add(line.substring(colon + 1).strip());
        }
        return headers;
    }

    static String readLine(InputStream in) throws IOException {
        StringBuilder line = new StringBuilder();
        for (int next = in.read(); next != '\n'; next = in.read()) {
            if (next < 0) {
                throw new EOFException("the connection was closed before the answer was complete");
            } else if (next == 0 || line.length() > LONGEST_LINE) {
                throw new ProtocolException("the answer is not HTTP");
            } else if (next != '\r') {
                line.append((char) next);
            }
        }
        return line.toString();
    }

    private static void writeLine(OutputStream out, String line) throws IOException {
        if (line.indexOf('\r') >= 0 || line.indexOf('\n') >= 0) {
            throw new ProtocolException("a header of the request holds a line break");
        }
        out.write((line + "\r\n").getBytes(ISO_8859_1));
    }

    /** Frames each write as one chunk. Closing it leaves the connection open. */
    private static final class Chunks extends FilterOutputStream {
        Chunks(OutputStream out) {
            super(out);
        }

        @Override
        public void write(int value) throws IOException {
            write(new byte[] {(byte) value}, 0, 1);
        }

        @Override
        public void write(byte[] bytes, int offset, int length) throws IOException {
            if (length > 0) {
                writeLine(out, Integer.toHexString(length));
                out.write(bytes, offset, length);
                writeLine(out, "");
            }
        }

        @Override
        public void close() {}
    }
}
