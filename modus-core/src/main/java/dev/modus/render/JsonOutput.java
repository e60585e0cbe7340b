package dev.modus.render;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.util.JsonGeneratorDelegate;
import com.fasterxml.jackson.core.util.MinimalPrettyPrinter;
import dev.modus.internal.util.Text;
import java.io.IOException;
import java.io.Writer;
import java.util.List;

/** JSON in one style: each object of a top-level list stands on a line of its own, for people and for {@code diff}. */
final class JsonOutput {
    interface Content {
        void writeTo(JsonGenerator json) throws IOException;
    }

    private JsonOutput() {}

    /** {@code listDepth} is the nesting of the lists that are broken into lines; 0 keeps all on one line. */
    static void write(Writer out, int listDepth, Content content) throws IOException {
        write(new Masking(generator(out)), listDepth, content);
    }

    /** Writes one line with each value as it is, for a program that goes on to use the values. */
    static void writeData(Writer out, Content content) throws IOException {
        write(generator(out), 0, content);
    }

    private static JsonGenerator generator(Writer out) throws IOException {
        return new JsonFactory().createGenerator(out).disable(JsonGenerator.Feature.AUTO_CLOSE_TARGET);
    }

    private static void write(JsonGenerator json, int listDepth, Content content) throws IOException {
        try (json) {
            json.setPrettyPrinter(new Layout(listDepth));
            content.writeTo(json);
            json.writeRaw('\n');
        }
    }

    static void strings(JsonGenerator json, List<String> values) throws IOException {
        json.writeStartArray();
        for (String value : values) {
            json.writeString(value);
        }
        json.writeEndArray();
    }

    static void strings(JsonGenerator json, String field, List<String> values) throws IOException {
        json.writeFieldName(field);
        strings(json, values);
    }

    /** Masks the credentials of URLs in every value, since this output often ends up in a log. */
    private static final class Masking extends JsonGeneratorDelegate {
        Masking(JsonGenerator json) {
            super(json);
        }

        @Override
        public void writeString(String text) throws IOException {
            super.writeString(Text.withoutCredentials(text));
        }
    }

    private static final class Layout extends MinimalPrettyPrinter {
        private static final long serialVersionUID = 1L;

        private final int listDepth;

        Layout(int listDepth) {
            this.listDepth = listDepth;
        }

        @Override
        public void beforeArrayValues(JsonGenerator json) throws IOException {
            json.writeRaw(isBroken(json) ? "\n  " : "");
        }

        @Override
        public void writeArrayValueSeparator(JsonGenerator json) throws IOException {
            json.writeRaw(isBroken(json) ? ",\n  " : ", ");
        }

        @Override
        public void writeEndArray(JsonGenerator json, int values) throws IOException {
            json.writeRaw(isBroken(json) && values > 0 ? "\n]" : "]");
        }

        @Override
        public void writeObjectFieldValueSeparator(JsonGenerator json) throws IOException {
            json.writeRaw(": ");
        }

        @Override
        public void writeObjectEntrySeparator(JsonGenerator json) throws IOException {
            json.writeRaw(", ");
        }

        private boolean isBroken(JsonGenerator json) {
            return json.getOutputContext().getNestingDepth() == listDepth;
        }
    }
}
