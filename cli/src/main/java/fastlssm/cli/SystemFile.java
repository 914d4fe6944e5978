package fastlssm.cli;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import fastlssm.kalman.LinearSystem;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;

/** Reads SYSTEM.json. */
final class SystemFile {
  private static final List<String> KEYS = List.of("A", "C", "Q", "R", "m0", "P0");
  private static final String EXPECTED = "; the keys are " + String.join(", ", KEYS);

  private SystemFile() {}

  static LinearSystem read(Path file) {
    if (!Files.exists(file)) {
      throw new IllegalArgumentException("cannot read " + file + ": no such file");
    }
    try (InputStream in = new FileInputStream(file.toFile());
        JsonParser json = new JsonFactory().createParser(in)) {
      return system(json);
    } catch (JsonProcessingException e) {
      String line = e.getLocation() == null ? "" : " at line " + e.getLocation().getLineNr();
      String cause =
          e.getOriginalMessage().replaceFirst(" \\((start marker|for \\w+ starting).*", "");
      throw new IllegalArgumentException(file + " is not valid JSON" + line + ": " + cause, e);
    } catch (IOException e) {
      throw new IllegalArgumentException("cannot read " + file + ": " + e.getMessage(), e);
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException(file + ": " + e.getMessage(), e);
    }
  }

  private static LinearSystem system(JsonParser json) throws IOException {
    if (json.nextToken() != JsonToken.START_OBJECT) {
      throw new IllegalArgumentException("expected a JSON object" + EXPECTED);
    }
    Map<String, double[][]> parts = new HashMap<>();
    while (json.nextToken() == JsonToken.FIELD_NAME) {
      String key = json.currentName();
      if (!KEYS.contains(key)) {
        throw new IllegalArgumentException("unknown key '" + key + "'" + EXPECTED);
      }
      json.nextToken();
      double[][] value = key.equals("m0") ? new double[][] {numbers(json, key)} : matrix(json, key);
      if (parts.put(key, value) != null) {
        throw new IllegalArgumentException("the key '" + key + "' appears twice");
      }
    }
    if (json.nextToken() != null) {
      throw new IllegalArgumentException("there is more text after the object");
    }
    return LinearSystem.of(
        part(parts, "A"),
        part(parts, "C"),
        part(parts, "Q"),
        part(parts, "R"),
        part(parts, "m0")[0],
        part(parts, "P0"));
  }

  private static double[][] part(Map<String, double[][]> parts, String key) {
    double[][] part = parts.get(key);
    if (part == null) {
      throw new IllegalArgumentException("the key '" + key + "' is missing" + EXPECTED);
    }
    return part;
  }

  private static double[][] matrix(JsonParser json, String key) throws IOException {
    List<double[]> rows = new ArrayList<>();
    if (json.isExpectedStartArrayToken()) {
      while (json.nextToken() == JsonToken.START_ARRAY) {
        rows.add(numbers(json, "row " + rows.size() + " of " + key));
      }
    }
    if (json.currentToken() != JsonToken.END_ARRAY) {
      throw new IllegalArgumentException(key + " must be an array of rows, like [[1, 0], [0, 1]]");
    }
    return rows.toArray(new double[0][]);
  }

  private static double[] numbers(JsonParser json, String name) throws IOException {
    DoubleStream.Builder values = DoubleStream.builder();
    if (json.isExpectedStartArrayToken()) {
      while (json.nextToken().isNumeric()) {
        values.add(json.getDoubleValue());
      }
    }
    if (json.currentToken() != JsonToken.END_ARRAY) {
      throw new IllegalArgumentException(
          name + " must be an array of numbers, but holds " + json.getText());
    }
    return values.build().toArray();
  }
}
