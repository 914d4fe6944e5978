package fastlssm.internal.layers;

import static fastlssm.internal.json.Document.object;

import fastlssm.internal.Matrices;
import fastlssm.internal.json.Node;
import fastlssm.internal.vb.GaussianRows;
import fastlssm.internal.vb.Parameters;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.IntFunction;

/** The parameters of the latent states, in a model file or a checkpoint. */
final class ParametersFile {
  private ParametersFile() {}

  /** Adds the keys of the whole model, and passes on those of each row of C. */
  static void store(
      Parameters q, Map<String, Object> root, BiConsumer<String, IntFunction<Object>> each) {
    root.put("dynamics", rows(q.dynamics()));
    root.put("alpha", q.dynamicsRelevance());
    root.put("gamma", q.loadingsRelevance());
    each.accept("loadings", row -> rows(q.loadings().get(row)));
    each.accept("tau", q.noise()::get);
    if (q.joint()) {
      each.accept("phi", row -> q.persistence()[row]);
    }
  }

  private static Map<String, Object> rows(GaussianRows rows) {
    double logDeterminant = rows.logDeterminant();
    Map<String, Object> fields = object("mean", Matrices.rows(rows.d(), rows.mean()));
    fields.put("covariance", Matrices.rows(rows.d(), rows.covariance()));
    fields.put("log_determinant", Double.isFinite(logDeterminant) ? logDeterminant : Double.NaN);
    return fields;
  }

  static Parameters read(Stored file) {
    Node root = file.root();
    int d = root.get("dim").integer(1, 40_000);
    return new Parameters(
        file.each("loadings", node -> rows(node, 1, d)),
        root.get("gamma").items(d).stream().map(Node::gamma).toList(),
        rows(root.get("dynamics"), d, d),
        root.get("alpha").items(d).stream().map(Node::gamma).toList(),
        file.each("tau", Node::gamma),
        file.have("phi") ? file.numbers("phi", Node::nonNegative) : new double[0]);
  }

  /** Rows with no log-determinant are known exactly, as at the start of a fit. */
  private static GaussianRows rows(Node node, int count, int d) {
    double[] mean = node.get("mean").matrix(count, d);
    double logDeterminant = node.get("log_determinant").numberOrNaN();
    return Double.isNaN(logDeterminant)
        ? new GaussianRows(d, mean, new double[d * d], Double.NEGATIVE_INFINITY)
        : new GaussianRows(d, mean, definite(node.get("covariance"), d), logDeterminant);
  }

  static double[] definite(Node node, int d) {
    return node.definite(node.matrix(d, d), d);
  }
}
