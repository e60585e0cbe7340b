package dev.modus.internal.lang.data;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import dev.modus.source.Diagnostic;
import dev.modus.source.Limits;
import dev.modus.source.ModusException;
import dev.modus.source.Source;
import dev.modus.source.Span;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;

/** Reads facts from JSON. Comments and trailing commas, which editors allow, mean nothing else and are accepted. */
public final class JsonReader {
    private static final JsonFactory FACTORY = JsonFactory.builder()
            .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
            .enable(JsonReadFeature.ALLOW_JAVA_COMMENTS, JsonReadFeature.ALLOW_TRAILING_COMMA)
            .streamReadConstraints(StreamReadConstraints.builder()
                    .maxNestingDepth(Integer.MAX_VALUE)
                    .build())
            .build();

    private final Source source;
    private final JsonParser parser;
    private final Document document;

    private JsonReader(Source source, JsonParser parser, Document document) {
        this.source = source;
        this.parser = parser;
        this.document = document;
    }

    public static List<Row> read(Source source, Limits limits) {
        Document document = new Document(limits);
        try (JsonParser parser = FACTORY.createParser(source.text().toCharArray())) {
            JsonReader reader = new JsonReader(source, parser, document);
            if (parser.nextToken() == null) {
                throw new ModusException(Diagnostic.error(source.line(1), "the file holds no JSON value"));
            }
            reader.value();
            if (parser.nextToken() != null) {
                throw new ModusException(Diagnostic.error(reader.here(), "a second JSON value follows the first")
                        .withHelp("put the values in one list"));
            }
            return document.rows();
        } catch (JsonProcessingException e) {
            // Jackson adds places and names of its own settings in brackets, which mean nothing to our users.
            String cause =
                    e.getOriginalMessage().replaceAll("(?s) \\((start marker|for \\w+ starting).*|: enable `.*", "");
            Span place = e.getLocation() == null ? source.line(1) : at(source, e.getLocation());
            throw new ModusException(Diagnostic.error(place, "not valid JSON: " + cause), e);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private void value() throws IOException {
        JsonToken token = parser.currentToken();
        if (token.isStructStart()) {
            for (int position = 0; !parser.nextToken().isStructEnd(); position++) {
                document.enter(
                        token == JsonToken.START_OBJECT ? parser.currentName() : Integer.toString(position), here());
                if (token == JsonToken.START_OBJECT) {
                    parser.nextToken();
                }
                value();
                document.leave();
            }
        } else if (token != JsonToken.VALUE_NULL) {
            document.scalar(parser.getText(), here());
        }
    }

    private Span here() {
        return at(source, parser.currentTokenLocation());
    }

    private static Span at(Source source, JsonLocation location) {
        int offset = (int)
                Math.max(0, Math.min(location.getCharOffset(), source.text().length()));
        return source.span(offset, offset);
    }
}
