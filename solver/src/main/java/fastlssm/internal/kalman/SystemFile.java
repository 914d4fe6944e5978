package fastlssm.internal.kalman;

import fastlssm.internal.json.Json;
import fastlssm.internal.json.Node;
import fastlssm.kalman.LinearSystem;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** A {@link LinearSystem} as JSON, as docs/kalman.md describes it. An unknown key is an error. */
public final class SystemFile {
  private static final List<String> NEEDED = List.of("A", "C", "Q", "R", "m0", "P0");
  private static final List<String> OPTIONAL = List.of("b", "d", "B", "E", "diffuse");
  private static final String EXPECTED =
      "; the keys are "
          + String.join(", ", NEEDED)
          + ", and if needed "
          + String.join(", ", OPTIONAL);

  private SystemFile() {}

  /** Reads a system from a stream, whose name the errors give. */
  public static LinearSystem read(String name, InputStream in) throws IOException {
    Node root = Json.read(name, "valid JSON", in);
    try {
      return root.keys().equals(List.of("steps"))
          ? LinearSystem.varying(
              root.get("steps").items().stream().map(SystemFile::constant).toList())
          : constant(root);
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException(name + ": " + e.getMessage(), e);
    }
  }

  private static LinearSystem constant(Node root) {
    for (String key : root.keys()) {
      if (!NEEDED.contains(key) && !OPTIONAL.contains(key)) {
        throw new IllegalArgumentException("unknown key '" + key + "'" + EXPECTED);
      }
    }
    boolean diffuse = root.has("P0") && root.get("P0").is("diffuse");
    for (String key : NEEDED) {
      if (!root.has(key) && !(diffuse && key.equals("m0"))) {
        throw new IllegalArgumentException("the key '" + key + "' is missing" + EXPECTED);
      }
    }
    int d = matrix(root.get("A")).length;
    LinearSystem system =
        LinearSystem.of(
            matrix(root.get("A")),
            matrix(root.get("C")),
            matrix(root.get("Q")),
            matrix(root.get("R")),
            vector(root, "m0", d),
            diffuse ? new double[d][d] : matrix(root.get("P0")));
    int m = system.series();
    system = system.withIntercepts(vector(root, "b", d), vector(root, "d", m));
    if (root.has("B") || root.has("E")) {
      double[][] given = matrix(root.get(root.has("B") ? "B" : "E"));
      int k = given.length == 0 ? 0 : given[0].length;
      system =
          system.withControls(
              root.has("B") ? given : new double[d][k],
              root.has("E") ? matrix(root.get("E")) : new double[m][k]);
    }
    if (diffuse && root.has("diffuse")) {
      throw new IllegalArgumentException(
          "P0 is \"diffuse\" for all states, so the key 'diffuse' cannot name some; give P0 as a"
              + " matrix");
    }
    int[] states =
        root.has("diffuse")
            ? root.get("diffuse").items().stream()
                .mapToInt(state -> state.integer(0, d - 1))
                .toArray()
            : new int[0];
    return diffuse || states.length > 0 ? system.withDiffuseStart(states) : system;
  }

  private static double[][] matrix(Node node) {
    if (!node.isArray() || !node.items().stream().allMatch(Node::isArray)) {
      throw node.mustBe("an array of rows, like [[1, 0], [0, 1]]");
    }
    return node.items().stream()
        .map(row -> row.vector(row.items().size()))
        .toArray(double[][]::new);
  }

  private static double[] vector(Node root, String key, int length) {
    return root.has(key) ? root.get(key).vector(root.get(key).items().size()) : new double[length];
  }

  /** Writes a system, given its parameters. */
  public static void write(LinearSystem system, KalmanParameters parameters, OutputStream out)
      throws IOException {
    int steps = parameters.length();
    Json.write(
        out,
        parameters.varies()
            ? Map.of(
                "steps", IntStream.range(0, steps).mapToObj(n -> fields(system.at(n))).toList())
            : fields(system));
  }

  /** Leaves out what a system does not use. */
  private static Map<String, Object> fields(LinearSystem system) {
    Map<String, Object> fields = new LinkedHashMap<>();
    fields.put("A", List.of(system.dynamics()));
    fields.put("C", List.of(system.loadings()));
    fields.put("Q", List.of(system.stateNoise()));
    fields.put("R", List.of(system.observationNoise()));
    fields.put("m0", system.initialMean());
    int[] diffuse = system.diffuseStates();
    fields.put(
        "P0", diffuse.length == system.states() ? "diffuse" : List.of(system.initialCovariance()));
    if (diffuse.length > 0 && diffuse.length < system.states()) {
      fields.put("diffuse", Arrays.stream(diffuse).boxed().toList());
    }
    if (Arrays.stream(system.stateIntercept()).anyMatch(b -> b != 0)) {
      fields.put("b", system.stateIntercept());
    }
    if (Arrays.stream(system.observationIntercept()).anyMatch(d -> d != 0)) {
      fields.put("d", system.observationIntercept());
    }
    if (system.inputs() > 0) {
      fields.put("B", List.of(system.stateControl()));
      fields.put("E", List.of(system.observationControl()));
    }
    return fields;
  }
}
