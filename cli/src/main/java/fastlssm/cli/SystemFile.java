package fastlssm.cli;

import fastlssm.internal.json.Json;
import fastlssm.internal.json.Node;
import fastlssm.kalman.LinearSystem;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** Reads SYSTEM.json. */
final class SystemFile {
  private static final List<String> KEYS = List.of("A", "C", "Q", "R", "m0", "P0");
  private static final String EXPECTED = "; the keys are " + String.join(", ", KEYS);

  private SystemFile() {}

  static LinearSystem read(Path file) {
    Node root =
        SavedFile.read(
            file,
            path -> {
              try (InputStream in = Files.newInputStream(path)) {
                return Json.read(path.toString(), "valid JSON", in);
              }
            });
    try {
      return system(root);
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException(file + ": " + e.getMessage(), e);
    }
  }

  private static LinearSystem system(Node root) {
    for (String key : root.keys()) {
      if (!KEYS.contains(key)) {
        throw new IllegalArgumentException("unknown key '" + key + "'" + EXPECTED);
      }
    }
    for (String key : KEYS) {
      if (!root.has(key)) {
        throw new IllegalArgumentException("the key '" + key + "' is missing" + EXPECTED);
      }
    }
    return LinearSystem.of(
        matrix(root.get("A")),
        matrix(root.get("C")),
        matrix(root.get("Q")),
        matrix(root.get("R")),
        numbers(root.get("m0")),
        matrix(root.get("P0")));
  }

  private static double[][] matrix(Node node) {
    if (!node.isArray() || !node.items().stream().allMatch(Node::isArray)) {
      throw node.mustBe("an array of rows, like [[1, 0], [0, 1]]");
    }
    return node.items().stream().map(SystemFile::numbers).toArray(double[][]::new);
  }

  private static double[] numbers(Node node) {
    return node.vector(node.items().size());
  }
}
