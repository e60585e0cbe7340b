package dev.modus.render;

import dev.modus.internal.util.Text;
import java.io.IOException;
import java.io.Writer;
import java.util.List;
import java.util.Map;

/** The bindings of a query's answers. */
public final class AnswerOutput {
    private AnswerOutput() {}

    /** {@code X = "a", Y = "b"}, or {@code true} for a query without variables. */
    public static String line(Map<String, String> answer) {
        StringBuilder line = new StringBuilder();
        for (Map.Entry<String, String> binding : answer.entrySet()) {
            line.append(line.isEmpty() ? "" : ", ").append(binding.getKey()).append(" = ");
            Text.appendQuoted(line, binding.getValue());
        }
        return answer.isEmpty() ? "true" : Text.printable(line.toString());
    }

    /** A list of objects on one line, which is what a CI system takes as a step's output. */
    public static void writeJson(List<Map<String, String>> answers, Writer out) throws IOException {
        JsonOutput.writeData(out, json -> {
            json.writeStartArray();
            for (Map<String, String> answer : answers) {
                json.writeStartObject();
                for (Map.Entry<String, String> binding : answer.entrySet()) {
                    json.writeStringField(binding.getKey(), binding.getValue());
                }
                json.writeEndObject();
            }
            json.writeEndArray();
        });
    }
}
