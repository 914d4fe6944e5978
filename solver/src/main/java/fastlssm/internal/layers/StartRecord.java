package fastlssm.internal.layers;

import static fastlssm.internal.json.Document.object;

import fastlssm.internal.Matrices;
import fastlssm.internal.em.Loop;
import fastlssm.internal.json.Node;
import fastlssm.internal.vb.Parameters;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * How far VB-EM has come from one start.
 *
 * @param parameters those of the last iteration that was accepted
 * @param iterations how many have run
 * @param scores the bound and its allowance for rounding, for each in turn. The array may be
 *     longer, and those entries never change
 */
@SuppressWarnings("ArrayRecordComponent")
public record StartRecord(Parameters parameters, int iterations, double[] scores) {
  /** Returns the record after one more iteration. It may share this one's array. */
  StartRecord plus(Parameters kept, Loop.Iterate<Parameters> next) {
    double[] more =
        scores.length > 2 * iterations ? scores : Arrays.copyOf(scores, 4 * iterations + 2);
    more[2 * iterations] = next.objective();
    more[2 * iterations + 1] = next.allowance();
    return new StartRecord(kept, iterations + 1, more);
  }

  /** Returns its keys in a checkpoint. */
  public Map<String, Object> fields() {
    Map<String, Object> root =
        object(
            "scores",
            Matrices.rows(2, Arrays.copyOf(scores, 2 * iterations)),
            "dim",
            parameters.dimension());
    List<Map<String, Object>> series = parameters.loadings().stream().map(row -> object()).toList();
    ParametersFile.store(
        parameters,
        root,
        (key, value) ->
            IntStream.range(0, series.size()).forEach(m -> series.get(m).put(key, value.apply(m))));
    root.put("series", series);
    return root;
  }

  /** Reads what {@link #fields} returned. */
  public static StartRecord read(Node node) {
    int iterations = Math.max(1, node.get("scores").items().size());
    return new StartRecord(
        ParametersFile.read(new Stored(node, node.get("series").items(), null)),
        iterations,
        node.get("scores").matrix(iterations, 2));
  }
}
