package fastlssm.internal.variables;

import static fastlssm.internal.json.Document.object;

import fastlssm.internal.json.Node;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** An {@link Encoding} in a model file. A key is written only where something is assumed. */
public final class EncodingFile {
  private EncodingFile() {}

  /** Adds the keys of the whole model, and those of each of the user's series. */
  public static void store(
      Encoding encoding, Map<String, Object> root, List<Map<String, Object>> series) {
    if (encoding.screened()) {
      root.put("outliers", object("periods", Arrays.stream(encoding.periods()).boxed().toList()));
    }
    for (int m = 0; m < encoding.variables().size(); m++) {
      Variable variable = encoding.variables().get(m);
      Map<String, Object> keys = series.get(m);
      if (variable.kind() != Variable.Kind.LEVEL) {
        keys.put("kind", variable.kind().name().toLowerCase(Locale.ROOT));
      }
      if (Double.isFinite(variable.range().low())) {
        keys.put("low", variable.range().low());
      }
      if (Double.isFinite(variable.range().high())) {
        keys.put("high", variable.range().high());
      }
    }
  }

  /** Reads what {@link #store} wrote. */
  public static Encoding read(Node root) {
    List<Node> series = root.get("series").items();
    List<Variable> variables = new ArrayList<>();
    List<String> sines = new ArrayList<>();
    while (variables.size() + sines.size() < series.size()) {
      Node node = series.get(variables.size());
      Variable.Kind kind =
          node.has("kind") ? node.get("kind").oneOf(Variable.Kind.values()) : Variable.Kind.LEVEL;
      boolean angle = kind == Variable.Kind.ANGLE;
      Range range =
          new Range(
              angle || node.has("low") ? node.get("low").number() : Range.ALL.low(),
              angle || node.has("high") ? node.get("high").number() : Range.ALL.high());
      variables.add(new Variable(node.get("name").text(), kind, range));
      if (angle) {
        sines.add(variables.get(variables.size() - 1).sineName());
      }
    }
    if (!sines.equals(
        series.stream().skip(variables.size()).map(node -> node.get("name").text()).toList())) {
      throw root.get("series").mustBe("followed by the sine of each angle");
    }
    boolean screened = root.has("outliers");
    List<Node> periods = screened ? root.get("outliers").get("periods").items() : List.of();
    return new Encoding(
        variables,
        screened,
        periods.stream().mapToInt(p -> p.integer(1, Integer.MAX_VALUE)).toArray());
  }
}
