package dev.modus.internal.transport.net;

import dev.modus.internal.util.Text;
import java.io.IOException;

/** Where {@code --debug} reports requests. A line never holds a header or a query, since both may hold credentials. */
public interface RequestLog {
    RequestLog SILENT = line -> {};

    /** Sends a request and reads the head of its answer. */
    interface Exchange {
        HttpResponse run() throws IOException;
    }

    /** Takes one line. It is called from many threads. */
    void write(String line);

    /** Runs an exchange, and writes a line with its outcome and its duration. */
    default HttpResponse around(String server, HttpRequest request, Exchange exchange) throws IOException {
        String name = request.method() + " " + server + request.path();
        long start = System.nanoTime();
        try {
            HttpResponse response = exchange.run();
            ended(name, response.toString(), start);
            return response;
        } catch (IOException e) {
            ended(name, Text.reason(e), start);
            throw e;
        }
    }

    /** Writes the line for a request that began at {@code start}, a value of {@link System#nanoTime}. */
    default void ended(String request, String outcome, long start) {
        write(request + ": " + outcome + " (" + (System.nanoTime() - start) / 1_000_000 + " ms)");
    }
}
