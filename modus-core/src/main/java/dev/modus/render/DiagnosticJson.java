package dev.modus.render;

import com.fasterxml.jackson.core.JsonGenerator;
import dev.modus.source.Diagnostic;
import dev.modus.source.Span;
import java.io.IOException;
import java.io.Writer;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Diagnostics as a JSON list, for editors and CI. Lines and columns count from 1, and the end is exclusive. */
public final class DiagnosticJson {
    private DiagnosticJson() {}

    public static void write(List<Diagnostic> diagnostics, Writer out) throws IOException {
        JsonOutput.write(out, 1, json -> {
            json.writeStartArray();
            for (Diagnostic diagnostic : diagnostics) {
                json.writeStartObject();
                json.writeStringField("severity", diagnostic.severity().toString());
                placed(json, diagnostic.message(), diagnostic.span());
                json.writeArrayFieldStart("notes");
                for (Diagnostic.Note note : diagnostic.notes()) {
                    json.writeStartObject();
                    placed(json, note.message(), note.span());
                    json.writeEndObject();
                }
                json.writeEndArray();
                if (diagnostic.help() != null) {
                    json.writeStringField("help", diagnostic.help());
                }
                json.writeEndObject();
            }
            json.writeEndArray();
        });
    }

    private static void placed(JsonGenerator json, String message, @Nullable Span span) throws IOException {
        json.writeStringField("message", message);
        if (span != null) {
            Span end = span.source().span(span.end(), span.end());
            json.writeStringField("file", span.source().name());
            json.writeNumberField("line", span.line());
            json.writeNumberField("column", span.column());
            json.writeNumberField("end_line", end.line());
            json.writeNumberField("end_column", end.column());
        }
    }
}
