package dev.modus.cli.terminal;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.modus.internal.image.oci.Json;
import dev.modus.internal.util.Text;
import dev.modus.render.DiagnosticJson;
import dev.modus.source.Diagnostic;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;

/** Writes the events of {@code --progress json}, one to a line. docs/progress.md describes the format. */
public final class EventStream {
    /** New events and fields leave this as it is. The launcher writes events too, and has the same number. */
    private static final int VERSION = 1;

    private final PrintWriter out;

    public EventStream(PrintWriter out) {
        this.out = out;
    }

    /** Writes a diagnostic with the fields that {@code modus check --format json} gives it. */
    public void diagnostic(Diagnostic diagnostic) {
        StringWriter list = new StringWriter();
        try {
            DiagnosticJson.write(List.of(diagnostic), list);
        } catch (IOException impossible) {
            throw new UncheckedIOException(impossible);
        }
        ObjectNode event = event("diagnostic");
        event.setAll((ObjectNode)
                Json.parse(list.toString().getBytes(UTF_8), "a diagnostic").get(0));
        write(event.put("text", diagnostic.toString()));
    }

    /** Returns a writer that makes an event of each line, so that no text meant for a person can break the stream. */
    public PrintWriter messages() {
        return new PrintWriter(new Messages());
    }

    static ObjectNode event(String type) {
        return Json.object()
                .put("version", VERSION)
                .put("event", type)
                .put("time", Instant.now().truncatedTo(ChronoUnit.MILLIS).toString());
    }

    /** GitHub's runner takes {@code ##[} anywhere in a line for a command, so its bracket is escaped. */
    synchronized void write(ObjectNode event) {
        out.print(new String(Json.bytes(event), UTF_8).replace("##[", "##\\u005b") + "\n");
        out.flush();
    }

    private final class Messages extends Writer {
        private final StringBuilder line = new StringBuilder();

        @Override
        public void write(char[] text, int offset, int length) {
            for (int i = offset; i < offset + length; i++) {
                if (text[i] != '\n') {
                    line.append(text[i]);
                } else if (!line.isEmpty()) {
                    EventStream.this.write(event("message").put("text", Text.withoutCredentials(line.toString())));
                    line.setLength(0);
                }
            }
        }

        @Override
        public void flush() {}

        @Override
        public void close() {}
    }
}
