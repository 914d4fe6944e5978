package fastlssm.internal.json;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.StreamWriteFeature;
import com.fasterxml.jackson.core.io.JsonEOFException;
import fastlssm.internal.Gamma;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/**
 * A kind of JSON file, which starts with its format and version. Doubles are exact on a round trip;
 * NaN is written as null.
 *
 * @param format the value of {@code "format"}
 * @param version the version that is written, and the newest that is read
 */
public record Document(String format, int version) {
  private static final JsonFactory FACTORY =
      JsonFactory.builder()
          .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
          .disable(StreamReadFeature.AUTO_CLOSE_SOURCE)
          .disable(StreamWriteFeature.AUTO_CLOSE_TARGET)
          .build();

  /** Returns an object that keeps its order, from keys and values in turn. */
  public static Map<String, Object> object(Object... pairs) {
    Map<String, Object> object = new LinkedHashMap<>();
    for (int i = 0; i < pairs.length; i += 2) {
      object.put((String) pairs[i], pairs[i + 1]);
    }
    return object;
  }

  /**
   * Writes maps, lists, gammas, arrays of doubles, numbers, booleans and text. The stream stays
   * open.
   */
  public void write(OutputStream out, Map<String, Object> fields) throws IOException {
    Map<String, Object> all = object("format", format, "version", version);
    all.putAll(fields);
    try (JsonGenerator json = FACTORY.createGenerator(out).useDefaultPrettyPrinter()) {
      write(json, all);
      json.writeRaw('\n');
    }
  }

  /** Replaces a file, or leaves it as it was. */
  public void write(Path file, Map<String, Object> fields) throws IOException {
    Path hidden =
        file.resolveSibling(
            "."
                + file.getFileName()
                + "."
                + ProcessHandle.current().pid()
                + "-"
                + System.nanoTime());
    try {
      try (FileChannel channel =
          FileChannel.open(hidden, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE)) {
        write(Channels.newOutputStream(channel), fields);
        channel.force(false);
      }
      Files.move(hidden, file, StandardCopyOption.ATOMIC_MOVE);
    } finally {
      Files.deleteIfExists(hidden);
    }
  }

  private static void write(JsonGenerator json, Object value) throws IOException {
    if (value instanceof Map<?, ?> map) {
      json.writeStartObject();
      for (Map.Entry<?, ?> entry : map.entrySet()) {
        json.writeFieldName(entry.getKey().toString());
        write(json, entry.getValue());
      }
      json.writeEndObject();
    } else if (value instanceof Gamma gamma) {
      write(json, object("shape", gamma.shape(), "rate", gamma.rate()));
    } else if (value instanceof double[] numbers) {
      write(json, Arrays.stream(numbers).boxed().toList());
    } else if (value instanceof Object[] items) {
      write(json, Arrays.asList(items));
    } else if (value instanceof Iterable<?> items) {
      json.writeStartArray();
      for (Object item : items) {
        write(json, item);
      }
      json.writeEndArray();
    } else if (value instanceof Double number && number.isNaN()) {
      json.writeNull();
    } else {
      json.writeObject(value);
    }
  }

  /** Reads a file. */
  public <T> T read(Path file, Function<Node, T> build) throws IOException {
    try (InputStream in = Files.newInputStream(file)) {
      return read(file.toString(), in, build);
    }
  }

  /**
   * Reads a document, checks its format and version, and builds a value from it.
   *
   * @throws IllegalArgumentException with the name and the cause, if it is not such a document
   */
  public <T> T read(String name, InputStream in, Function<Node, T> build) throws IOException {
    Node root = parse(name, in);
    if (!root.has("format") || !root.get("format").is(format)) {
      throw new IllegalArgumentException(name + " is not a " + format + " file");
    }
    try {
      int found = root.get("version").integer(1, Integer.MAX_VALUE);
      if (found > version) {
        throw new IllegalArgumentException(
            "it has version "
                + found
                + ", newer than the "
                + version
                + " that this fastlssm reads; upgrade fastlssm");
      }
      return build.apply(root);
    } catch (IllegalArgumentException | java.time.DateTimeException e) {
      throw new IllegalArgumentException("cannot use " + name + ": " + e.getMessage(), e);
    }
  }

  private Node parse(String name, InputStream in) throws IOException {
    try (JsonParser json = FACTORY.createParser(in)) {
      if (json.nextToken() == null) {
        throw new IllegalArgumentException(name + " is empty");
      }
      Node root = new Node("", value(json));
      if (json.nextToken() != null) {
        throw new IllegalArgumentException(
            name + " is not a " + format + " file: it goes on after its JSON");
      }
      return root;
    } catch (JsonProcessingException e) {
      boolean cut =
          e instanceof JsonEOFException
              || String.valueOf(e.getOriginalMessage()).contains("end-of-input");
      String line = e.getLocation() == null ? "" : " at line " + e.getLocation().getLineNr();
      throw new IllegalArgumentException(
          name
              + (cut
                  ? " is truncated" + line
                  : " is not a " + format + " file, or is truncated: its JSON breaks" + line),
          e);
    } catch (java.io.CharConversionException e) {
      throw new IllegalArgumentException(name + " is not a " + format + " file: it is not text", e);
    }
  }

  private static Object value(JsonParser json) throws IOException {
    switch (json.currentToken()) {
      case START_OBJECT -> {
        Map<String, Object> object = new HashMap<>();
        while (json.nextToken() != JsonToken.END_OBJECT) {
          String key = json.currentName();
          json.nextToken();
          object.put(key, value(json));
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
