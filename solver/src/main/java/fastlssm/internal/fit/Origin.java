package fastlssm.internal.fit;

import fastlssm.internal.json.Node;
import fastlssm.internal.layers.cycles.Candidates;
import java.util.Map;

/**
 * What a resumed fit must know to hide the same readings, calibrate and backtest as a fit that had
 * never stopped.
 *
 * @param cycles the cycles that the first fit looked for, before it left any out
 * @param iterations the sum of the iteration limits of the fits so far
 */
public record Origin(Candidates cycles, int iterations) {
  Map<String, Object> fields() {
    Map<String, Object> fields = cycles.fields();
    fields.put("iterations", iterations);
    return fields;
  }

  static Origin read(Node node) {
    return new Origin(Candidates.read(node), node.get("iterations").integer(0, Integer.MAX_VALUE));
  }
}
