package fastlssm.internal.json;

import fastlssm.internal.io.AtomicFile;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Function;

/**
 * A kind of JSON file, which starts with its format and version.
 *
 * @param format the value of {@code "format"}
 * @param version the version that is written, and the newest that is read
 */
public record Document(String format, int version) {
  /** Returns an object that keeps its order, from keys and values in turn. */
  public static Map<String, Object> object(Object... pairs) {
    Map<String, Object> object = new LinkedHashMap<>();
    for (int i = 0; i < pairs.length; i += 2) {
      object.put((String) pairs[i], pairs[i + 1]);
    }
    return object;
  }

  /** Writes the format, the version, and fields that {@link Json} takes. The stream stays open. */
  public void write(OutputStream out, Map<String, Object> fields) throws IOException {
    Map<String, Object> all = object("format", format, "version", version);
    all.putAll(fields);
    Json.write(out, all);
  }

  /** Replaces a file, or leaves it as it was. */
  public void write(Path file, Map<String, Object> fields) throws IOException {
    AtomicFile.write(file, out -> write(out, fields));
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
    Node root = Json.read(name, "a " + format + " file", in);
    if (!root.has("format") || !root.get("format").is(format)) {
      throw new IllegalArgumentException(name + " is not a " + format + " file");
    }
    try {
      int found = root.get("version").integer(1, Integer.MAX_VALUE);
      if (found > version) {
        throw new IllegalArgumentException(
            "it has version %s, newer than the %s that this fastlssm reads; upgrade fastlssm"
                .formatted(found, version));
      }
      return build.apply(root);
    } catch (IllegalArgumentException | java.time.DateTimeException e) {
      throw new IllegalArgumentException("cannot use " + name + ": " + e.getMessage(), e);
    }
  }
}
