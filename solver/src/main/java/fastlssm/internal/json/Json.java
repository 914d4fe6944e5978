package fastlssm.internal.json;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParseException;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.StreamWriteFeature;
import com.fasterxml.jackson.core.io.JsonEOFException;
import fastlssm.internal.Gamma;
import java.io.CharConversionException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * Reads and writes JSON, and leaves streams open.
 *
 * <p>It writes maps, lists, arrays, gammas, numbers and booleans, and anything else as text. A
 * {@link LinkedHashMap} keeps its order and any other map is sorted, so that equal values give
 * equal bytes on every run. Doubles are exact on a round trip. One that is not finite is written as
 * null, which is read as NaN.
 */
public final class Json {
  private static final JsonFactory FACTORY =
      JsonFactory.builder()
          .disable(StreamReadFeature.AUTO_CLOSE_SOURCE)
          .disable(StreamWriteFeature.AUTO_CLOSE_TARGET)
          .enable(StreamWriteFeature.USE_FAST_DOUBLE_WRITER)
          .build();

  private Json() {}

  /** Writes an indented object. */
  public static void write(OutputStream out, Map<String, ?> object) throws IOException {
    try (JsonGenerator json = FACTORY.createGenerator(out).useDefaultPrettyPrinter()) {
      write(json, object);
      json.writeRaw('\n');
    }
  }

  /** Returns compact ASCII with no less-than sign, which cannot end an HTML script element. */
  public static String forScript(Object value) {
    StringWriter text = new StringWriter();
    try (JsonGenerator json = FACTORY.createGenerator(text).setHighestNonEscapedChar(127)) {
      write(json, value);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return text.toString().replace("<", "\\u003c");
  }

  private static void write(JsonGenerator json, Object value) throws IOException {
    if (value instanceof Map<?, ?> map) {
      json.writeStartObject();
      for (Map.Entry<?, ?> entry :
          (map instanceof LinkedHashMap ? map : new TreeMap<>(map)).entrySet()) {
        json.writeFieldName(entry.getKey().toString());
        write(json, entry.getValue());
      }
      json.writeEndObject();
    } else if (value instanceof Gamma gamma) {
      write(json, Document.object("shape", gamma.shape(), "rate", gamma.rate()));
    } else if (value instanceof double[] numbers) {
      json.writeStartArray();
      for (double number : numbers) {
        write(json, number);
      }
      json.writeEndArray();
    } else if (value instanceof Object[] items) {
      write(json, Arrays.asList(items));
    } else if (value instanceof Iterable<?> items) {
      json.writeStartArray();
      for (Object item : items) {
        write(json, item);
      }
      json.writeEndArray();
    } else if (value instanceof Double number) {
      write(json, number.doubleValue());
    } else if (value == null || value instanceof Number || value instanceof Boolean) {
      json.writeObject(value);
    } else {
      json.writeString(value.toString());
    }
  }

  private static void write(JsonGenerator json, double number) throws IOException {
    if (Double.isFinite(number)) {
      json.writeNumber(number);
    } else {
      json.writeNull();
    }
  }

  /**
   * Reads a stream that holds one value.
   *
   * @param name what messages call the stream
   * @param expected what they say it should be, such as "valid JSON"
   * @throws IllegalArgumentException with the name, the line and the cause, if it is not JSON
   */
  public static Node read(String name, String expected, InputStream in) throws IOException {
    String wrong = name + " is not " + expected;
    try (JsonParser json = FACTORY.createParser(in)) {
      if (json.nextToken() == null) {
        throw new IllegalArgumentException(name + " is empty");
      }
      Node root = new Node("", value(json));
      if (json.nextToken() != null) {
        throw new IllegalArgumentException(wrong + ": it goes on after its JSON");
      }
      return root;
    } catch (JsonProcessingException e) {
      String cause = String.valueOf(e.getOriginalMessage());
      String line = e.getLocation() == null ? "" : " at line " + e.getLocation().getLineNr();
      throw new IllegalArgumentException(
          e instanceof JsonEOFException || cause.contains("end-of-input")
              ? name + " is truncated" + line + ", so it is not " + expected
              : "%s, or is truncated: its JSON breaks%s: %s"
                  .formatted(
                      wrong,
                      line,
                      cause.replaceFirst(" \\((start marker|for \\w+ starting).*", "")),
          e);
    } catch (CharConversionException e) {
      throw new IllegalArgumentException(wrong + ": it is not text", e);
    }
  }

  private static Object value(JsonParser json) throws IOException {
    switch (json.currentToken()) {
      case START_OBJECT -> {
        Map<String, Object> object = new LinkedHashMap<>();
        while (json.nextToken() != JsonToken.END_OBJECT) {
          String key = json.currentName();
          json.nextToken();
          if (object.put(key, value(json)) != null) {
            throw new JsonParseException(json, "the key '" + key + "' appears twice");
          }
        }
        return object;
      }
      case START_ARRAY -> {
        List<Object> items = new ArrayList<>();
        while (json.nextToken() != JsonToken.END_ARRAY) {
          items.add(value(json));
        }
        return items;
      }
      case VALUE_NUMBER_INT, VALUE_NUMBER_FLOAT -> {
        return json.getNumberValue();
      }
      case VALUE_TRUE, VALUE_FALSE -> {
        return json.getBooleanValue();
      }
      case VALUE_NULL -> {
        return Double.NaN;
      }
      default -> {
        return json.getText();
      }
    }
  }
}
