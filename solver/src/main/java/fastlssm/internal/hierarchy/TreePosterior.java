package fastlssm.internal.hierarchy;

import java.util.Objects;
import java.util.stream.IntStream;

/** Every node's marginal at every step, from an E-step that ran to convergence. Immutable. */
public final class TreePosterior {
  /** The relative error that an iterative method may leave in the means. */
  private static final double TOLERANCE = 1e-9;

  public final InferenceEngine engine;
  public final NamedTree nodes;
  public final int steps;
  public final double objective;
  public final boolean converged;
  private final int d;
  private final double[] baseline;
  private final double[][] means;
  private final double[][] covariances;

  /** Runs the E-step, from wherever {@code inference} last ended. */
  public TreePosterior(
      InferenceEngine engine,
      NamedTree nodes,
      Observations data,
      Inference inference,
      Design design,
      TreeParameters parameters) {
    this.engine = engine;
    this.nodes = nodes;
    baseline = design.baseline();
    steps = data.steps();
    d = data.d();
    TreeStatistics sums = inference.expect(parameters, TOLERANCE);
    objective = new TreeMStep(data).objective(parameters, sums);
    converged = sums.converged();
    int levels = nodes.tree().levels();
    means = IntStream.range(0, levels).mapToObj(inference::means).toArray(double[][]::new);
    covariances =
        IntStream.range(0, levels).mapToObj(inference::covariances).toArray(double[][]::new);
  }

  /** Returns a node's coefficients, with the baseline added back. */
  public double[] mean(int level, int node, int step) {
    int at = cell(level, node, step) * d;
    // With shocks a state has two halves, and the coefficients are their sum.
    double[] mean = baseline.clone();
    for (int j = 0; j < d; j++) {
      mean[j % mean.length] += means[level][at + j];
    }
    return mean;
  }

  /** Returns their covariance. */
  public double[][] covariance(int level, int node, int step) {
    int at = cell(level, node, step) * d * d;
    int size = baseline.length;
    double[][] covariance = new double[size][size];
    for (int p = 0; p < d * d; p++) {
      covariance[p / d % size][p % size] += covariances[level][at + p];
    }
    return covariance;
  }

  private int cell(int level, int node, int step) {
    return Objects.checkIndex(node, nodes.tree().size(level)) * steps
        + Objects.checkIndex(step, steps);
  }
}
