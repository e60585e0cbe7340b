package dev.modus.internal.image.oci;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.DecimalNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.modus.source.Diagnostic;
import dev.modus.source.ModusException;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Reads and writes JSON trees that keep their keys in order. It avoids {@code ObjectMapper}, which takes longer to load
 * than a cached build takes to run. Callers should avoid it too, and also {@link JsonNode#toString}, which loads one.
 */
public final class Json {
    private static final JsonFactory FACTORY = new JsonFactory();
    private static final JsonNodeFactory NODES = JsonNodeFactory.instance;

    private Json() {}

    public static ObjectNode object() {
        return NODES.objectNode();
    }

    public static ArrayNode array(Collection<String> items) {
        ArrayNode array = NODES.arrayNode();
        items.forEach(array::add);
        return array;
    }

    /** The items of an array as text; none for a missing or null node. */
    public static List<String> strings(JsonNode array) {
        List<String> items = new ArrayList<>();
        array.forEach(item -> items.add(item.asText()));
        return items;
    }

    /** The members of an object as text; none for a missing or null node. */
    public static Map<String, String> stringMap(JsonNode object) {
        Map<String, String> members = new LinkedHashMap<>();
        object.properties()
                .forEach(each -> members.put(each.getKey(), each.getValue().asText()));
        return members;
    }

    /**
     * Returns an object's members, with the given keys in the given spelling. Engines read images with Go, which matches
     * keys in any case. As there, if two spellings occur, objects are joined and otherwise the later value wins. The
     * values are shared with the argument, and a node that is no object has no members.
     */
    public static ObjectNode withKeys(JsonNode object, String... keys) {
        ObjectNode result = object();
        for (Map.Entry<String, JsonNode> member : object.properties()) {
            String key = member.getKey();
            for (String known : keys) {
                key = known.equalsIgnoreCase(key) ? known : key;
            }
            JsonNode earlier = result.path(key);
            JsonNode value = member.getValue();
            if (earlier instanceof ObjectNode first && value instanceof ObjectNode second) {
                result.putObject(key).<ObjectNode>setAll(first).setAll(second);
            } else if (!(value.isNull() && earlier.isValueNode())) {
                result.set(key, value);
            }
        }
        return result;
    }

    /** As {@link #parse}, for a document that must be an object. */
    public static ObjectNode parseObject(byte[] bytes, String what) {
        if (parse(bytes, what) instanceof ObjectNode object) {
            return object;
        }
        throw new ModusException(Diagnostic.error(null, what + " is not a JSON object"));
    }

    /**
     * Reads one document.
     *
     * @param what names the document in the error, which quotes none of it: it may hold credentials
     */
    public static JsonNode parse(byte[] bytes, String what) {
        try (JsonParser parser = FACTORY.createParser(bytes)) {
            if (parser.nextToken() == null) {
                throw new ModusException(Diagnostic.error(null, what + " is empty, and should be JSON"));
            }
            return read(parser);
        } catch (IOException e) {
            String place = e instanceof JsonProcessingException known && known.getLocation() != null
                    ? " at line " + known.getLocation().getLineNr() + ", column "
                            + known.getLocation().getColumnNr()
                    : "";
            throw new ModusException(Diagnostic.error(null, what + " is not valid JSON" + place));
        }
    }

    /** The document with no white space, in UTF-8. */
    public static byte[] bytes(JsonNode node) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        try (JsonGenerator generator = FACTORY.createGenerator(out)) {
            write(node, generator);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return out.toByteArray();
    }

    // The parser bounds the depth of a document, and so of this recursion.
    private static JsonNode read(JsonParser parser) throws IOException {
        return switch (parser.currentToken()) {
            case START_OBJECT -> {
                ObjectNode object = object();
                for (String name = parser.nextFieldName(); name != null; name = parser.nextFieldName()) {
                    parser.nextToken();
                    object.set(name, read(parser));
                }
                yield object;
            }
            case START_ARRAY -> {
                ArrayNode array = NODES.arrayNode();
                while (parser.nextToken() != JsonToken.END_ARRAY) {
                    array.add(read(parser));
                }
                yield array;
            }
            case VALUE_STRING -> NODES.textNode(parser.getText());
            case VALUE_NUMBER_INT -> NODES.numberNode(parser.getBigIntegerValue());
            case VALUE_NUMBER_FLOAT -> DecimalNode.valueOf(parser.getDecimalValue());
            case VALUE_TRUE, VALUE_FALSE -> NODES.booleanNode(parser.getBooleanValue());
            default -> NODES.nullNode();
        };
    }

    private static void write(JsonNode node, JsonGenerator out) throws IOException {
        switch (node.getNodeType()) {
            case OBJECT -> {
                out.writeStartObject();
                for (Map.Entry<String, JsonNode> member : node.properties()) {
                    out.writeFieldName(member.getKey());
                    write(member.getValue(), out);
                }
                out.writeEndObject();
            }
            case ARRAY -> {
                out.writeStartArray();
                for (JsonNode item : node) {
                    write(item, out);
                }
                out.writeEndArray();
            }
            case STRING -> out.writeString(node.textValue());
            case NUMBER -> out.writeNumber(node.asText());
            case BOOLEAN -> out.writeBoolean(node.booleanValue());
            default -> out.writeNull();
        }
    }
}
